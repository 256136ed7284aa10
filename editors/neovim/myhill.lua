vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.myh",
  ---@return nil
  callback = function()
    vim.bo.filetype, vim.bo.commentstring = "myhill", "// %s"
    local server = { name = "myhill", cmd = { "myhill", "lsp" } }
    -- Neovim 0.7 has only `start_client`.
    vim.lsp.buf_attach_client(0, (vim.lsp.start or vim.lsp.start_client)(server))
  end,
})

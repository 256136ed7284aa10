// Runs the bundle against a stub of VS Code and a mock of the server.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { test, type TestContext } from "node:test";
import { compileFunction } from "node:vm";
import language from "../language-configuration.json";
import manifest from "../package.json";

/** Stands for any class, function or value of the API that the tests do not care about. */
function stub(known: object = {}): object {
  const proxy: object = new Proxy(function () {}, {
    get(target, key): unknown {
      if (key in known) return Reflect.get(known, key);
      if (key === "prototype") return target.prototype;
      if (key === Symbol.iterator) return () => [].values();
      if (key === Symbol.toPrimitive) return () => "";
      return key === "then" ? undefined : stub();
    },
    apply: () => stub(),
    // A subclass keeps its own methods.
    construct: (target, _, made) => (made === proxy ? stub() : (Reflect.construct(target, [], made) as object)),
  });
  return proxy;
}

interface Extension {
  seen: { errors: string[]; commands: string[][]; selectors: unknown[] };
  activate(): Promise<void>;
  deactivate(): Promise<void>;
  setPath(path: string): void;
}

function load(t: TestContext, path: string): Extension {
  const seen: Extension["seen"] = { errors: [], commands: [], selectors: [] };
  const listeners: ((change: object) => void)[] = [];
  const vscode = stub({
    version: manifest.engines.vscode.slice(1),
    commands: stub({ executeCommand: (...words: string[]) => seen.commands.push(words) }),
    languages: stub({ registerHoverProvider: (selector: unknown) => (seen.selectors.push(selector), stub()) }),
    window: stub({
      showErrorMessage: (text: string, button?: string) => (seen.errors.push(text), Promise.resolve(button)),
    }),
    workspace: stub({
      workspaceFolders: undefined,
      getConfiguration: () => ({ get: (key: string, other: unknown) => (key === "myhill.path" ? path : other) }),
      onDidChangeConfiguration: (listener: (change: object) => void) => (listeners.push(listener), stub()),
    }),
  });
  const module = { exports: {} as { activate(context: object): Promise<void>; deactivate(): Promise<void> } };
  const run = compileFunction(readFileSync(manifest.main, "utf8"), ["module", "exports", "require"]);
  const requireWithStub = (name: string): unknown => (name === "vscode" ? vscode : process.getBuiltinModule(name));
  Reflect.apply(run, undefined, [module, module.exports, requireWithStub]);
  t.after(() => module.exports.deactivate());
  return {
    seen,
    activate: () => module.exports.activate({ subscriptions: [] }),
    deactivate: () => module.exports.deactivate(),
    setPath(next: string) {
      path = next;
      listeners[0]?.({ affectsConfiguration: (key: string) => key === "myhill.path" });
    },
  };
}

/** A program that logs how it was started and what it is asked. Its path holds a space. */
function mockServer(t: TestContext): { path: string; log: () => string[] } {
  const folder = mkdtempSync(join(tmpdir(), "myhill mock "));
  t.after(() => {
    rmSync(folder, { recursive: true });
  });
  const path = join(folder, "myhill");
  const program = `#!/usr/bin/env node
    const log = (line) => require("fs").appendFileSync(__filename + ".log", line + "\\n");
    if (process.argv[2] === "--version") process.exit();
    log(process.argv.slice(2).join(" ") + " in " + process.cwd());
    const rpc = require(${JSON.stringify(require.resolve("vscode-jsonrpc/node"))});
    const connection = rpc.createMessageConnection(process.stdin, process.stdout);
    connection.onRequest((method) => {
      log(method);
      return method === "initialize" ? { capabilities: { hoverProvider: true } } : null;
    });
    connection.onNotification("exit", () => process.exit());
    connection.listen();`;
  writeFileSync(path, program, { mode: 0o755 });
  return { path, log: () => readFileSync(`${path}.log`, "utf8").trim().split("\n") };
}

const unix = { skip: process.platform === "win32" && "the mock needs a #! line" };
const ONE_RUN = [`lsp in ${realpathSync(homedir())}`, "initialize", "shutdown"];

test("starts `<myhill.path> lsp` for files and untitled documents, and stops it", unix, async (t) => {
  const server = mockServer(t);
  const extension = load(t, server.path);
  await extension.activate();
  await extension.deactivate();
  assert.deepEqual(server.log(), ONE_RUN);
  assert.deepEqual(extension.seen.errors, []);
  assert.deepEqual(JSON.parse(JSON.stringify(extension.seen.selectors)), [
    [{ scheme: "file", language: "myhill" }, { scheme: "untitled", language: "myhill" }],
  ]);
});

test("a missing program gives one message, and mending the setting starts the server", unix, async (t) => {
  const server = mockServer(t);
  const extension = load(t, `${server.path}-missing`);
  await extension.activate();
  extension.setPath(server.path);
  extension.setPath(server.path);
  await extension.deactivate();
  assert.equal(extension.seen.errors.length, 1);
  assert.match(extension.seen.errors.join(), /myhill-missing" was not found.*myhill\.path.*cargo install/);
  assert.deepEqual(extension.seen.commands, [["workbench.action.openSettings", "myhill.path"]]);
  assert.deepEqual(server.log(), [...ONE_RUN, ...ONE_RUN]);
});

test("a workspace cannot choose the program", () => {
  assert.equal(manifest.contributes.configuration.properties["myhill.path"].scope, "machine");
});

test("a prime is part of a word, and is not closed as a quote", () => {
  const { pattern, flags } = language.wordPattern;
  assert.deepEqual("Ș'' -> q0 '+'".match(new RegExp(pattern, `${flags}g`)), ["Ș''", "q0"]);
  assert.ok(language.autoClosingPairs.every(({ open }) => open !== "'"));
});

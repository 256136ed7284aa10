//! The `myhill` command.

fn main() -> std::process::ExitCode {
    myhill::run_command_line()
}

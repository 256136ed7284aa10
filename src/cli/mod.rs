//! Arguments, files and terminals: all the I/O.

mod args;
mod commands;
mod ending;
mod graphviz;
mod input_file;
mod operand;
mod output;
mod progress;
mod reporter;
mod session;
mod system;
mod watchdog;

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{ColorChoice, ValueEnum};

use crate::Limits;
use crate::diagnostic::{Code, Diagnostic};
use crate::lower::Settings;
use args::{Cli, Command, MessageFormat};
use commands::transform::Operation;
use reporter::{Reporter, Status};
use session::{Session, Stop};

/// The language server, which this module knows only as a function. False is a disorderly end.
pub type Serve = fn(Settings, Limits) -> bool;

pub fn main(serve: Serve) -> ExitCode {
    let Cli { command, options } = match Cli::from_process() {
        Ok(cli) => cli,
        Err(error) => return usage(&error).into(),
    };
    let mut reporter = Reporter::new(options.message_format, options.color);
    let result = Session::new(&options, &mut reporter)
        .and_then(|mut session| run(command, &mut session, serve));
    let mut ending = ending::hold();
    ending.is_settled = true;
    ending.tidy();
    drop(ending);
    if let Err(Stop::Error(error)) = result {
        reporter.report(&error);
    }
    reporter.finish().into()
}

fn run(command: Command, session: &mut Session, serve: Serve) -> Result<(), Stop> {
    match command {
        Command::Check { explain: Some(code), .. } => commands::manual::code_page(session, &code),
        Command::Check { files, deny_warnings, .. } => {
            commands::check::run(session, &files, deny_warnings)
        }
        Command::Minimize(arguments) => {
            commands::transform::run(session, Operation::Minimize, &arguments)
        }
        Command::Determinize(arguments) => {
            commands::transform::run(session, Operation::Determinize, &arguments)
        }
        Command::Convert(arguments) => {
            commands::transform::run(session, Operation::Convert, &arguments)
        }
        Command::Equiv { left, right, table } => {
            commands::compare::equiv(session, &left, right.as_deref(), table)
        }
        Command::Subset { left, right } => commands::compare::subset(session, &left, &right),
        Command::Run { operand, words, trace } => {
            commands::run::run(session, &operand, &words, trace)
        }
        Command::Words(arguments) => commands::words::run(session, &arguments),
        Command::Explain(arguments) => commands::explain::run(session, &arguments),
        Command::Grade(arguments) => commands::grade::run(session, &arguments),
        Command::Info { operand } => commands::info::run(session, &operand),
        Command::Fmt { files, check } => commands::fmt::run(session, &files, check),
        Command::Lsp { stdio: _ } => commands::lsp::run(session, serve),
        Command::Completions { shell } => commands::manual::completions(session, shell),
        Command::Man => commands::manual::man(session),
    }
}

/// Prints help, or reports clap's error as a diagnostic like any other.
fn usage(error: &clap::Error) -> Status {
    if !error.use_stderr() {
        // Help that nobody reads is no failure, but help that is lost is.
        let Err(lost) = output::deliver(None, |_| Ok(error.print()?)) else { return Status::Yes };
        let mut reporter = Reporter::new(MessageFormat::Human, ColorChoice::Auto);
        reporter.report(&lost);
        return reporter.finish();
    }
    // The arguments did not parse, so this one is looked up by hand.
    let arguments: Vec<String> =
        std::env::args_os().map(|argument| argument.to_string_lossy().into_owned()).collect();
    let mut words = arguments
        .iter()
        .flat_map(|argument| argument.splitn(2, '='))
        .skip_while(|&word| word != "--message-format");
    let format = words.nth(1).and_then(|name| MessageFormat::from_str(name, false).ok());
    let mut reporter = Reporter::new(format.unwrap_or(MessageFormat::Human), ColorChoice::Auto);

    if matches!(error.kind(), ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand) {
        reporter.report(&Diagnostic::new(Code::Usage, "a command is needed"));
        _ = error.print();
        return reporter.finish();
    }
    let text = error.render().to_string();
    let mut paragraphs = text
        .split("\n\n")
        .map(|paragraph| paragraph.split_whitespace().collect::<Vec<_>>().join(" "));
    let message = paragraphs.next().unwrap_or_default();
    let diagnostic = Diagnostic::new(Code::Usage, message.trim_start_matches("error: "));
    reporter.report(&paragraphs.fold(diagnostic, |diagnostic, paragraph| {
        match paragraph.strip_prefix("tip: ") {
            Some(tip) => diagnostic.help(tip),
            None => diagnostic.note(paragraph),
        }
    }));
    reporter.finish()
}

//! Operands: `FILE`, `FILE:NAME`, `-` and `re:REGEX`.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use super::output::reason;
use super::session::{Session, Stop};
use crate::diagnostic::wording::shorten;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::input::{Input, too_large};
use crate::ir::SymbolSet;
use crate::lower::{Built, Neighbour, Settings};
use crate::passes::budget::Stage;
use crate::source::{MAX_INPUT_BYTES, STDIN};

#[derive(Clone, Copy)]
pub enum Operand<'a> {
    File { path: &'a Path, name: Option<&'a str> },
    Regex(&'a str),
}

impl<'a> Operand<'a> {
    pub fn new(argument: &'a OsStr) -> Self {
        let whole = Operand::File { path: Path::new(argument), name: None };
        let Some(text) = argument.to_str() else { return whole };
        if let Some(regex) = text.strip_prefix("re:") {
            return Operand::Regex(regex);
        }
        // A file's own name may hold a colon.
        match text.rsplit_once(':') {
            Some((path, name))
                if !Path::new(text).exists() && !path.is_empty() && !name.contains(['/', '\\']) =>
            {
                Operand::File { path: Path::new(path), name: Some(name) }
            }
            _ => whole,
        }
    }

    pub fn is_standard_input(self) -> bool {
        matches!(self, Operand::File { path, .. } if path == "-")
    }

    pub fn definition(self) -> Option<&'a str> {
        if let Operand::File { name, .. } = self { name } else { None }
    }

    /// The name of the text that it refers to.
    pub fn source_name(self) -> String {
        match self {
            _ if self.is_standard_input() => STDIN.to_owned(),
            Operand::File { path, .. } => path.display().to_string(),
            Operand::Regex(_) => "<regex>".to_owned(),
        }
    }
}

impl Session<'_> {
    /// Loads an operand and reports nothing. With errors, the input is good only for its assertions.
    pub fn try_load(
        &self,
        operand: Operand,
        neighbour: Option<Neighbour>,
    ) -> (Option<Input>, Diagnostics) {
        let name = operand.source_name();
        match operand {
            Operand::Regex(text) => {
                let (program, diagnostics) = Input::regex(
                    &name,
                    text,
                    &Settings { neighbour, ..self.settings.clone() },
                    &self.budget,
                );
                (Some(Input::Program(program)), diagnostics)
            }
            Operand::File { path, .. } => match self.read(path, &name) {
                Ok(bytes) => Input::load(
                    &name,
                    bytes,
                    self.options.from,
                    self.options.encoding,
                    &self.settings,
                    &self.budget,
                ),
                Err(error) => (None, error.into()),
            },
        }
    }

    pub fn load(&mut self, operand: Operand, neighbour: Option<Neighbour>) -> Result<Input, Stop> {
        let (input, diagnostics) = self.try_load(operand, neighbour);
        self.report(&diagnostics)?;
        input.ok_or(Stop::Reported)
    }

    pub fn automaton(
        &mut self,
        operand: Operand,
        neighbour: Option<Neighbour>,
    ) -> Result<Built, Stop> {
        Ok(self.load(operand, neighbour)?.automaton(operand.definition(), &self.budget)?)
    }

    /// Two operands. A regex among them sees the other's symbols, and a file is read only once.
    pub fn automata(&mut self, left: Operand, right: Operand) -> Result<[Built; 2], Stop> {
        match (left, right) {
            (Operand::File { path, name }, Operand::File { path: other, name: other_name })
                if path == other =>
            {
                let input = self.load(left, None)?;
                Ok([
                    input.automaton(name, &self.budget)?,
                    input.automaton(other_name, &self.budget)?,
                ])
            }
            (Operand::File { .. }, Operand::Regex(_)) => self.file_and_regex(left, right),
            (Operand::Regex(_), Operand::File { .. }) => {
                self.file_and_regex(right, left).map(|[file, regex]| [regex, file])
            }
            _ => {
                // Both are read even if the first has errors, so that one run reports them all.
                let neighbours = [right, left].map(|other| self.mentions(other));
                let [first, second] =
                    [(left, neighbours[0].clone()), (right, neighbours[1].clone())].map(
                        |(operand, neighbour)| {
                            self.automaton(operand, neighbour)
                                .map_err(|stop| self.report_stop(stop))
                        },
                    );
                Ok([first?, second?])
            }
        }
    }

    fn report_stop(&mut self, stop: Stop) -> Stop {
        if let Stop::Error(error) = stop {
            self.reporter.report(&error);
        }
        Stop::Reported
    }

    fn file_and_regex(&mut self, file: Operand, regex: Operand) -> Result<[Built; 2], Stop> {
        let built = self.automaton(file, None)?;
        let neighbour =
            Neighbour { symbols: built.machine.nfa.alphabet().symbols(), is_alphabet: true };
        Ok([built, self.automaton(regex, Some(neighbour))?])
    }

    /// The symbols that a regex operand mentions.
    fn mentions(&self, operand: Operand) -> Option<Neighbour> {
        let Operand::Regex(text) = operand else { return None };
        let (program, _) = Input::regex("", text, &self.settings, &self.budget);
        let symbols = SymbolSet::union_of(program.names().map(|(id, _)| program.alphabet(id)));
        Some(Neighbour { symbols, is_alphabet: false })
    }

    /// Reads no more than the limits allow, even from a stream that never ends.
    pub fn read(&self, path: &Path, name: &str) -> Result<Vec<u8>, Diagnostic> {
        let afford = |size: u64| match usize::try_from(size) {
            Ok(size) if size <= MAX_INPUT_BYTES => {
                Ok(self.budget.check(Stage::Reading, 0, size)?)
            }
            _ => Err(too_large(name)),
        };
        let (reader, size): (Box<dyn Read>, u64) = if path == "-" {
            (Box::new(io::stdin()), 0)
        } else {
            let file = File::open(path).map_err(|error| cannot_read(name, &error))?;
            let size = file.metadata().map_or(0, |metadata| metadata.len());
            (Box::new(file), size)
        };
        afford(size)?;
        let mut bytes = Vec::with_capacity(size as usize + 1);
        let most = self.budget.max_bytes().min(MAX_INPUT_BYTES as u64);
        reader.take(most + 1).read_to_end(&mut bytes).map_err(|error| cannot_read(name, &error))?;
        afford(bytes.len() as u64).map(|()| bytes)
    }
}

pub fn cannot_read(name: &str, error: &io::Error) -> Diagnostic {
    let looks_like_regex = error.kind() == ErrorKind::NotFound
        && !name.contains(['.', '/'])
        && name.contains(['*', '|', '(', '+']);
    Diagnostic::new(Code::CannotRead, format!("cannot read `{name}`: {}", reason(error)))
        .help_if_any(
            looks_like_regex.then(|| format!("for a regex, write `'re:{}'`", shorten(name))),
        )
}

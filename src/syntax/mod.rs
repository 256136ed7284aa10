//! Source text to syntax tree. Parsing always returns a tree, and reports errors beside it.

pub mod ast;
mod errors;
mod lexer;
mod lines;
pub mod literal;
mod operators;
mod parser;
pub mod spelling;
pub mod token;

pub use errors::{ambiguous_hash, stray_prime};
pub use lexer::{Entry, opens_definition, raw_tokens, starts_rule};
pub use operators::MAX_NESTING;
pub use parser::parse;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used)]
    generated,
    "/myhill.rs"
);

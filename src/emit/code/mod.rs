//! Writes a DFA as a table and a matcher in a programming language.

pub mod c;
mod class_map;
mod identifiers;
mod listing;
pub mod python;
pub mod rust;
mod table;

pub use identifiers::is_identifier;
pub use table::Table;

//! Algorithms on the IR. They know nothing of text, and each one that can grow takes a budget.

#[cfg(feature = "cli")]
pub mod agreement;
mod bisimulation;
pub mod boolean;
pub mod budget;
pub mod builder;
pub mod classes;
mod closure;
pub mod compare;
pub mod complete;
pub mod determinize;
pub mod elimination;
pub mod epsilon;
pub mod formula;
pub mod grammar;
pub mod graph;
pub mod lineage;
pub mod matcher;
pub mod minimize;
pub mod parallel;
pub mod path;
mod prefixes;
pub mod properties;
pub mod regex;
pub mod reverse;
pub mod run;
mod slice_table;
pub mod slots;
#[cfg(test)]
pub mod testing;
pub mod trim;
#[cfg(feature = "cli")]
pub mod words;

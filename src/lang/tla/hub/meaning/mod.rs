//! What a specification means for any number of processes, rounds and values, as formulas.
//!
//! | files | job |
//! |---|---|
//! | `layout` | cuts the variables into cells and relations |
//! | `eval`, `sets`, `compare`, `choice`, `faults` | the value of an expression on such a state, and when it has none |
//! | `fields`, `slots` | what is kept of a set inside a message, and of the slots that are not followed |
//! | `action`, `effects` | the cases of an action, and what each changes |
//! | `machine` | repeats all that until the layout holds every value |
//! | `property`, `pairs`, `goal` | what a run has if it breaks a property, also one of steps that is read as one of two states |
//!
//! The others rewrite a machine. `senders` turns counts of messages into counts of processes. `owners` and `identities`
//! follow the processes that are held as data. `polls` takes apart a step of a whole quorum. `sources` does away with the
//! `collections` of replies. Like `senders`, it reasons about `registers`.

mod action;
mod choice;
mod collections;
mod compare;
mod effects;
mod eval;
mod faults;
mod fields;
mod goal;
mod identities;
mod layout;
mod machine;
mod owners;
mod pairs;
mod polls;
mod property;
mod registers;
mod senders;
mod sets;
mod slots;
mod sources;
mod sym;

pub use effects::{Change, Deed};
pub use goal::Goal;
pub use layout::{Layout, Spot};
pub use machine::{Machine, Move};

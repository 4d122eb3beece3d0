//! What a specification means for any number of processes, rounds and values, as formulas.
//!
//! `layout` cuts the variables into cells and relations. `eval`, `sets`, `compare` and `choice` give an expression its
//! value on a state that is laid out so, and `faults` says when it has none. `fields` keeps what it can of a field that
//! is not followed, and `slots` of a set of which one member is. `action` splits an action into cases, and
//! `effects` finds what each changes. `machine` repeats all that until the layout holds every value, and `senders`
//! turns its counts of messages into counts of processes. `property` gives
//! the `goal` of a run that breaks a property, and `pairs` does so for one of steps that is read as one of two states.
//! `owners` and `identities` rewrite a machine so that it follows the processes that are held as data, `polls` so
//! that no step changes a whole quorum, and `sources` so that no process collects replies. Like `senders`, that reasons
//! about `registers`.

mod action;
mod choice;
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

//! A model in each input language: the reader, the lowering and the replay, put together.

pub mod frontend;
pub mod general;
mod mistakes;
pub mod readings;
pub mod ta;
pub mod tav;
pub mod tla;
mod written_out;

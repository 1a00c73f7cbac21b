//! The parts of a text import that touch every byte.

pub mod csv;
pub mod usual;

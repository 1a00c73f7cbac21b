//! Reads whole columns on all cores, without HDF5, which only says where the chunks are.
//!
//! A [`Track`] is the chunks along one axis of a dataset, and a [`Field`] is one value in each of
//! its rows. [`select`] tests rows against a [`Plan`], [`gather`] packs their values, and
//! [`outline`] thins them out for a plot.

mod field;
mod gather;
mod outline;
mod plan;
mod reader;
mod select;
#[cfg(test)]
mod tests;
mod track;

pub use field::{Class, Encoding, Field};
pub use gather::{Rows, Strip, gather};
pub use outline::{Outline, Point, outline};
pub use plan::Plan;
pub use select::select;
pub use track::Track;

//! Reads, compares and makes the chunks of whole datasets on any thread, without HDF5.
//!
//! A [`Grid`] is where a dataset's values lie in a snapshot. An [`Encoder`] cuts values into the
//! [`Chunks`] of another dataset, which HDF5 then only has to put in place.

mod block;
mod encoder;
mod grid;
mod pipeline;
#[cfg(test)]
mod tests;

pub use block::Block;
pub use encoder::{Encoder, trial};
pub use grid::{Grid, Pieces};
pub use pipeline::{Pipeline, Scratch, Wanted};

/// Stored bytes that decode on their own: a chunk, or a stretch of a contiguous dataset.
#[derive(Clone, Copy, Default)]
pub struct Piece {
    pub address: u64,
    pub size: u64,
    /// A bit for each filter that was left out for this chunk.
    pub skipped: u32,
}

/// A chunk as it is stored.
pub struct Chunk {
    pub corner: Vec<u64>,
    pub skipped: u32,
    pub bytes: Vec<u8>,
}

pub type Chunks = Vec<Chunk>;

impl Piece {
    pub fn range(self) -> std::ops::Range<u64> {
        self.address..self.address.saturating_add(self.size)
    }
}

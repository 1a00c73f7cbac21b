use std::ops::Range;

use crate::chunks::{Piece, Pipeline};
use crate::pages::Snapshot;

pub struct Track {
    pub snapshot: Snapshot,
    pub pieces: Vec<Piece>,
    pub pipeline: Pipeline,
    pub rows: u64,
    pub rows_a_piece: u64,
    /// The bytes from one row to the next.
    pub stride: usize,
    /// The bytes of a whole piece, decoded.
    pub piece_size: usize,
}

impl Track {
    pub fn piece_of(&self, row: u64) -> usize {
        (row / self.rows_a_piece) as usize
    }

    /// Announces the pieces that hold these rising rows.
    pub fn expect(&self, runs: impl Iterator<Item = Range<u64>>) {
        let pieces = runs
            .filter(|run| !run.is_empty())
            .flat_map(|run| self.piece_of(run.start)..=self.piece_of(run.end - 1));
        let mut last = None;
        let fresh = pieces.filter(|piece| last.replace(*piece) != Some(*piece));
        self.snapshot.disk().expect(fresh.map(|piece| self.pieces[piece].range()));
    }

    pub fn rows_of(&self, piece: usize) -> Range<u64> {
        let start = piece as u64 * self.rows_a_piece;
        start..self.rows.min(start + self.rows_a_piece)
    }
}

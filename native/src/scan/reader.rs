use std::cell::RefCell;
use std::sync::Arc;

use super::{Field, Track};
use crate::chunks::{Scratch, Wanted};
use crate::error::Result;

/// A thread keeps its buffers for the next batch of rows, unless they have grown past this.
const LARGEST_KEPT: usize = 4 << 20;
const MOST_KEPT: usize = 8;

thread_local! {
    static KEPT: RefCell<Vec<Scratch>> = const { RefCell::new(Vec::new()) };
}

struct Cursor<'a> {
    track: &'a Track,
    wanted: Wanted,
    piece: Option<usize>,
    scratch: Scratch,
}

/// Holds one decoded piece of each track, which all fields on that track share.
pub struct Reader<'a> {
    pub fields: &'a [Arc<Field>],
    cursors: Vec<Cursor<'a>>,
    cursor_of: Vec<usize>,
    /// How many pieces have been read.
    pub decoded: u32,
}

impl<'a> Reader<'a> {
    pub fn new(fields: &'a [Arc<Field>]) -> Self {
        let (mut cursors, mut cursor_of) = (Vec::<Cursor>::new(), Vec::new());
        for field in fields {
            let (track, encoding) = (&*field.track, field.encoding);
            let known = cursors.iter().position(|cursor| std::ptr::eq(cursor.track, track));
            let position = known.unwrap_or_else(|| {
                let wanted = Wanted { stride: track.stride, parts: Vec::new() };
                let scratch = KEPT.with_borrow_mut(Vec::pop).unwrap_or_default();
                cursors.push(Cursor { track, wanted, piece: None, scratch });
                cursors.len() - 1
            });
            cursors[position].wanted.parts.push(encoding.offset..encoding.offset + encoding.size);
            cursor_of.push(position);
        }
        Self { fields, cursors, cursor_of, decoded: 0 }
    }

    /// The first row after `row` at which any track begins another piece.
    pub fn next_boundary(&self, row: u64) -> u64 {
        let ends =
            self.cursors.iter().map(|Cursor { track, .. }| track.rows_of(track.piece_of(row)).end);
        ends.min().unwrap_or(u64::MAX)
    }

    /// The bytes from the field's value in `row` to the end of its piece.
    pub fn values(&mut self, field: usize, row: u64) -> Result<&[u8]> {
        let cursor = &mut self.cursors[self.cursor_of[field]];
        let track = cursor.track;
        let piece = track.piece_of(row);

        if cursor.piece != Some(piece) {
            cursor.piece = None;
            let stored = track.pieces[piece];
            cursor.scratch.bytes.resize(stored.size as usize, 0);
            track.snapshot.read(stored.address, &mut cursor.scratch.bytes)?;
            if !track.pipeline.is_empty() {
                track.pipeline.decode(
                    &mut cursor.scratch,
                    stored.skipped,
                    track.piece_size,
                    &cursor.wanted,
                )?;
            }
            cursor.piece = Some(piece);
            self.decoded += 1;
        }

        let within = (row % track.rows_a_piece) as usize * track.stride;
        Ok(&cursor.scratch.bytes[self.fields[field].encoding.offset + within..])
    }
}

impl Drop for Reader<'_> {
    fn drop(&mut self) {
        let small = self.cursors.drain(..).filter(|cursor| cursor.track.piece_size <= LARGEST_KEPT);
        KEPT.with_borrow_mut(|kept| {
            kept.extend(small.map(|cursor| cursor.scratch));
            kept.truncate(MOST_KEPT);
        });
    }
}

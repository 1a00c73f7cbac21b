use std::time::Instant;

use serde::Serialize;

use super::{Block, Chunk, Chunks, Pipeline, Scratch, Wanted};
use crate::error::{Error, Result};

pub struct Encoder {
    pub shape: Vec<u64>,
    pub chunk: Vec<u64>,
    pub pipeline: Pipeline,
    /// One element. It pads the chunks at the edges, where it shows if the dataset grows.
    pub fill: Vec<u8>,
}

impl Encoder {
    /// `block` must cut through no chunk, other than at the edge of the dataset.
    pub fn encode(&self, block: &Block, bytes: &[u8]) -> Result<Chunks> {
        block.check(&self.shape)?;
        let element = self.fill.len();
        let is_whole = |axis: usize| {
            let ends = [block.start[axis], block.start[axis] + block.count[axis]];
            ends.iter().all(|&end| end % self.chunk[axis] == 0 || end == self.shape[axis])
        };
        if bytes.len() != block.size(element)? || !(0..self.shape.len()).all(is_whole) {
            return Err(Error::new("the values do not match whole chunks"));
        }

        let mut scratch = Scratch::default();
        let encode = |cell: Block| {
            match block.holds(&cell) {
                true => scratch.bytes.resize(cell.size(element)?, 0),
                false => scratch.bytes = cell.filled(&self.fill)?,
            }
            block.copy(bytes, &cell, &mut scratch.bytes, element)?;
            self.pipeline.encode(&mut scratch)?;
            Ok(Chunk { corner: cell.start, skipped: 0, bytes: scratch.bytes.clone() })
        };
        block.cells(&self.chunk).map(encode).collect()
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Trial {
    size: usize,
    write_seconds: f64,
    read_seconds: f64,
}

/// What the filters make of one chunk, and how long one thread takes each way.
pub fn trial(pipeline: &Pipeline, chunk: Vec<u8>) -> Result<Trial> {
    let (length, mut scratch) = (chunk.len(), Scratch::default());
    scratch.bytes = chunk;

    let start = Instant::now();
    pipeline.encode(&mut scratch)?;
    let (size, write_seconds) = (scratch.bytes.len(), start.elapsed().as_secs_f64());

    let start = Instant::now();
    pipeline.decode(&mut scratch, 0, length, &Wanted::all(1))?;
    Ok(Trial { size, write_seconds, read_seconds: start.elapsed().as_secs_f64() })
}

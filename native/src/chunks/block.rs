use serde::Deserialize;

use crate::error::{Error, Result};

/// The most that one block may take in memory.
const MAX_BYTES: u64 = 1 << 30;

/// A box of elements, which lie in row-major order where it is in memory.
#[derive(Clone, Deserialize)]
pub struct Block {
    pub start: Vec<u64>,
    pub count: Vec<u64>,
}

impl Block {
    pub fn new(start: &[u64], count: &[u64]) -> Self {
        Self { start: start.to_vec(), count: count.to_vec() }
    }

    pub fn check(&self, shape: &[u64]) -> Result<()> {
        let fits = |axis: usize| {
            let end = self.start[axis].checked_add(self.count[axis]);
            self.count[axis] > 0 && end.is_some_and(|end| end <= shape[axis])
        };
        let has_rank = [self.start.len(), self.count.len()] == [shape.len(); 2];
        match has_rank && !shape.is_empty() && (0..shape.len()).all(fits) {
            true => Ok(()),
            false => Err(Error::new("the block lies outside the dataset")),
        }
    }

    pub fn size(&self, element: usize) -> Result<usize> {
        let size = self.count.iter().fold(element as u64, |size, &side| size.saturating_mul(side));
        match size <= MAX_BYTES {
            true => Ok(size as usize),
            false => Err(Error::new("the values take more than 1 GiB, the limit of one read")),
        }
    }

    /// The block with `element` in every place.
    pub fn filled(&self, element: &[u8]) -> Result<Vec<u8>> {
        let size = self.size(element.len())?;
        let is_zero = element.iter().all(|&byte| byte == 0);
        Ok(if is_zero { vec![0; size] } else { element.repeat(size / element.len()) })
    }

    /// The cells that it touches, in a grid of cells of that shape.
    pub fn cells<'a>(&'a self, shape: &'a [u64]) -> impl Iterator<Item = Block> + 'a {
        let first: Vec<u64> =
            self.start.iter().zip(shape).map(|(at, side)| at - at % side).collect();
        let next = {
            let first = first.clone();
            move |corner: &Vec<u64>| {
                let has_more = |&axis: &usize| corner[axis] + shape[axis] < self.end(axis);
                let axis = (0..shape.len()).rfind(has_more)?;
                Some([&corner[..axis], &[corner[axis] + shape[axis]], &first[axis + 1..]].concat())
            }
        };
        std::iter::successors(Some(first), next).map(|start| Block { start, count: shape.to_vec() })
    }

    /// Calls `visit` with each run of elements that both blocks have: its place in this block, its
    /// place in the other, and its length.
    pub fn shared_runs(
        &self,
        other: &Block,
        mut visit: impl FnMut(u64, u64, u64) -> Result<()>,
    ) -> Result<()> {
        let axes = 0..self.start.len();
        let low: Vec<u64> = axes.clone().map(|at| self.start[at].max(other.start[at])).collect();
        let high: Vec<u64> = axes.clone().map(|at| self.end(at).min(other.end(at))).collect();
        if axes.clone().any(|axis| low[axis] >= high[axis]) {
            return Ok(());
        }

        // Trailing axes that both blocks share whole join into one run.
        let is_cut =
            |&axis: &usize| [self.count[axis], other.count[axis]] != [high[axis] - low[axis]; 2];
        let outer = axes.clone().rfind(is_cut).unwrap_or(0);
        let length = (outer..axes.end).map(|axis| high[axis] - low[axis]).product();

        let mut at = low.clone();
        loop {
            visit(self.place_of(&at), other.place_of(&at), length)?;
            let Some(axis) = (0..outer).rfind(|&axis| at[axis] + 1 < high[axis]) else {
                return Ok(());
            };
            at[axis] += 1;
            at[axis + 1..].copy_from_slice(&low[axis + 1..]);
        }
    }

    /// Copies what the two blocks share from this one's `bytes` into the other's.
    pub fn copy(&self, bytes: &[u8], other: &Block, out: &mut [u8], element: usize) -> Result<()> {
        self.shared_runs(other, |from, to, length| {
            let [from, to, length] = [from, to, length].map(|count| count as usize * element);
            out[to..][..length].copy_from_slice(&bytes[from..][..length]);
            Ok(())
        })
    }

    pub fn holds(&self, other: &Block) -> bool {
        (0..self.start.len())
            .all(|at| self.start[at] <= other.start[at] && other.end(at) <= self.end(at))
    }

    fn end(&self, axis: usize) -> u64 {
        self.start[axis] + self.count[axis]
    }

    fn place_of(&self, index: &[u64]) -> u64 {
        (0..index.len())
            .fold(0, |flat, axis| flat * self.count[axis] + index[axis] - self.start[axis])
    }
}

//! A stable sort of records of one size, by one field, in bounded memory.
//!
//! Each batch is sorted into a run of entries: a key that compares as bytes, which ends in the
//! record's number, and then the record. Runs past a budget go to a nameless temporary file.

mod key;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::ops::Range;

use parking_lot::Mutex;

use crate::error::{Error, Result};
use crate::pages::spill_file;
pub use key::Order;

/// For the runs that stay in memory, and again for the windows on the others.
const BUDGET: usize = 48 << 20;

struct Run {
    window: Vec<u8>,
    taken: usize,
    /// What is still in the file.
    spilled: Range<u64>,
}

/// An entry, and the run that it is from.
type Head = Reverse<(Vec<u8>, usize)>;

#[derive(Default)]
struct Runs {
    runs: Vec<Run>,
    held: usize,
    file: Option<File>,
    /// The next entry of each run, once the merge has begun.
    heads: Option<BinaryHeap<Head>>,
}

pub struct Sorter {
    order: Order,
    budget: usize,
    state: Mutex<Runs>,
}

impl Sorter {
    pub fn new(order: Order) -> Result<Self> {
        order.check()?;
        Ok(Self { order, budget: BUDGET, state: Mutex::default() })
    }

    /// `first` is the number of the first of these records. Batches may come in any order.
    pub fn add(&self, records: &[u8], first: u64) -> Result<()> {
        let (key, entry) = (self.order.key_size(), self.order.entry_size());
        let mut entries = Vec::with_capacity(records.len() / self.order.record * entry);
        for (number, record) in (first..).zip(records.chunks_exact(self.order.record)) {
            self.order.push_key(record, number, &mut entries);
            entries.extend_from_slice(record);
        }

        // A key is longer than eight bytes, and most pairs differ in those.
        let prefix = |entry: &[u8]| entry.first_chunk().map_or(0, |&top| u64::from_be_bytes(top));
        let mut ranked: Vec<_> = entries.chunks(entry).map(|one| (prefix(one), one)).collect();
        ranked.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1[8..key].cmp(&b.1[8..key])));
        let mut sorted = Vec::with_capacity(entries.len());
        ranked.iter().for_each(|(_, entry)| sorted.extend_from_slice(entry));

        let state = &mut *self.state.lock();
        if state.held + sorted.len() <= self.budget {
            state.held += sorted.len();
            state.runs.push(Run { window: sorted, taken: 0, spilled: 0..0 });
            return Ok(());
        }

        let mut spill = || -> std::io::Result<Range<u64>> {
            let file = match &mut state.file {
                Some(file) => file,
                empty => empty.insert(spill_file()?),
            };
            let start = file.seek(SeekFrom::End(0))?;
            file.write_all(&sorted).map(|()| start..start + sorted.len() as u64)
        };
        let spilled = spill().map_err(|cause| {
            Error::new(format!("the sort cannot keep its rows on disk: {cause}"))
        })?;
        state.runs.push(Run { window: Vec::new(), taken: 0, spilled });
        Ok(())
    }

    /// Up to `count` more records in order, and the number of each.
    pub fn take(&self, count: usize) -> Result<(Vec<u8>, Vec<f64>)> {
        let Runs { runs, file, heads, .. } = &mut *self.state.lock();
        let size = self.order.entry_size();
        let window = (self.budget / size / runs.len().max(1)).max(1) * size;

        let heads = match heads {
            Some(heads) => heads,
            empty => {
                let mut firsts = BinaryHeap::new();
                for (position, run) in runs.iter_mut().enumerate() {
                    let first = run.next(size, window, file)?;
                    firsts.extend(first.map(|entry| Reverse((entry.to_vec(), position))));
                }
                empty.insert(firsts)
            }
        };

        let (mut records, mut numbers) = (Vec::new(), Vec::new());
        while numbers.len() < count {
            let Some(mut least) = heads.peek_mut() else { break };
            let Reverse((entry, run)) = &mut *least;
            let (key, record) = entry.split_at(self.order.key_size());
            records.extend_from_slice(record);
            numbers.push(self.order.number_in(key) as f64);

            match runs[*run].next(size, window, file)? {
                Some(next) => entry.copy_from_slice(next),
                None => drop(PeekMut::pop(least)),
            }
        }
        Ok((records, numbers))
    }

    pub fn clear(&self) {
        *self.state.lock() = Runs::default();
    }
}

impl Run {
    fn next(
        &mut self,
        size: usize,
        window: usize,
        file: &mut Option<File>,
    ) -> Result<Option<&[u8]>> {
        if self.taken == self.window.len() {
            let Some(file) = file.as_mut().filter(|_| !self.spilled.is_empty()) else {
                return Ok(None);
            };
            self.window.resize(window.min((self.spilled.end - self.spilled.start) as usize), 0);
            file.seek(SeekFrom::Start(self.spilled.start))?;
            file.read_exact(&mut self.window)?;
            self.spilled.start += self.window.len() as u64;
            self.taken = 0;
        }
        self.taken += size;
        Ok(Some(&self.window[self.taken - size..self.taken]))
    }
}

use std::io;

use super::page::{Page, Shelf};
use super::{PAGE, PAGE_SIZE};

/// A page number, little-endian, and then the page.
const RECORD_SIZE: usize = 8 + PAGE_SIZE;

/// What one transaction did: cut the file to `floor`, write `pages`, leave it `length` long.
pub struct Layer {
    pub floor: u64,
    pub length: u64,
    /// In rising order of page number.
    pub(super) pages: Vec<(u64, Page)>,
    shelf: Shelf,
}

impl Layer {
    pub fn new(floor: u64, length: u64) -> Self {
        Self { floor, length, pages: Vec::new(), shelf: Shelf::default() }
    }

    pub fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// The byte ranges that the pages cover, with neighbours joined.
    pub fn ranges(&self) -> Vec<(u64, u64)> {
        let runs = self.pages.chunk_by(|(a, _), (b, _)| a + 1 == *b);
        runs.map(|run| (run[0].0 * PAGE, (run[0].0 + run.len() as u64) * PAGE)).collect()
    }

    pub(super) fn append(&mut self, numbers: &[u64], pages: &[[u8; PAGE_SIZE]]) -> io::Result<()> {
        self.pages.extend(numbers.iter().copied().zip(self.shelf.put(pages)?));
        Ok(())
    }

    /// Up to `count` pages as records, so that a large layer can be stored piece by piece.
    pub fn export_pages(&self, first: usize, count: usize) -> io::Result<Vec<u8>> {
        let pages = self.pages.get(first..).unwrap_or_default();
        let pages = &pages[..count.min(pages.len())];

        let mut records = Vec::with_capacity(pages.len() * RECORD_SIZE);
        let mut bytes = Vec::new();
        for run in pages.chunk_by(|(_, a), (_, b)| a.leads_to(b, 1)) {
            bytes.resize(run.len() * PAGE_SIZE, 0);
            run[0].1.read(0, &mut bytes)?;
            for ((number, _), page) in run.iter().zip(bytes.chunks(PAGE_SIZE)) {
                records.extend_from_slice(&number.to_le_bytes());
                records.extend_from_slice(page);
            }
        }
        Ok(records)
    }

    pub fn import_pages(&mut self, records: &[u8]) -> io::Result<()> {
        let (records, []) = records.as_chunks::<RECORD_SIZE>() else {
            return Err(io::Error::other("a stored page is incomplete"));
        };
        let numbers = records.iter().filter_map(|record| record.first_chunk());
        let numbers: Vec<u64> = numbers.map(|bytes| u64::from_le_bytes(*bytes)).collect();
        let pages: Vec<_> =
            records.iter().filter_map(|record| record.last_chunk()).copied().collect();
        self.append(&numbers, &pages)
    }
}

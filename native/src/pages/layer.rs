use std::io;
use std::sync::Arc;

use super::{PAGE_SIZE, Page};

/// A page number, little-endian, and then the page.
const RECORD_SIZE: usize = 8 + PAGE_SIZE;

/// What one transaction did: cut the file to `floor`, write `pages`, leave it `length` long.
pub struct Layer {
    pub floor: u64,
    pub length: u64,
    /// In rising order of page number.
    pub(super) pages: Vec<(u64, Page)>,
}

impl Layer {
    pub fn new(floor: u64, length: u64) -> Self {
        Self { floor, length, pages: Vec::new() }
    }

    pub fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// Up to `count` pages as records, so that a large layer can be stored piece by piece.
    pub fn export_pages(&self, first: usize, count: usize) -> Vec<u8> {
        let mut records = Vec::new();
        for (number, page) in self.pages.iter().skip(first).take(count) {
            records.extend_from_slice(&number.to_le_bytes());
            records.extend_from_slice(page.as_slice());
        }
        records
    }

    pub fn import_pages(&mut self, records: &[u8]) -> io::Result<()> {
        let (records, []) = records.as_chunks::<RECORD_SIZE>() else {
            return Err(io::Error::other("a stored page is incomplete"));
        };

        for record in records {
            let (number, page) = record.split_at(8);
            let number = u64::from_le_bytes(number.try_into().map_err(io::Error::other)?);
            self.pages.push((number, Arc::new(page.try_into().map_err(io::Error::other)?)));
        }
        Ok(())
    }
}

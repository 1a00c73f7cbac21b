use std::collections::BTreeSet;
use std::io;
use std::sync::Arc;

use super::{Layer, PAGE, PAGE_SIZE, Snapshot};

/// A transaction under way: a snapshot that takes writes, and turns them into a layer.
pub struct Draft {
    before: Snapshot,
    now: Snapshot,
    written: BTreeSet<u64>,
    floor: u64,
}

impl Draft {
    pub fn new(before: Snapshot) -> Self {
        Self { now: before.clone(), written: BTreeSet::new(), floor: before.length, before }
    }

    pub fn content(&self) -> &Snapshot {
        &self.now
    }

    pub fn write(&mut self, mut offset: u64, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            let (number, within) = (offset / PAGE, (offset % PAGE) as usize);
            let (part, rest) = bytes.split_at(bytes.len().min(PAGE_SIZE - within));

            // Taking the page out of the map lets a second write to it skip the copy.
            let mut page = match self.now.pages.remove(&number) {
                Some(page) => page,
                None if part.len() == PAGE_SIZE => Arc::new([0; PAGE_SIZE]),
                None => self.now.page(number)?,
            };
            Arc::make_mut(&mut page)[within..within + part.len()].copy_from_slice(part);
            self.now.pages.insert(number, page);
            self.written.insert(number);

            offset += part.len() as u64;
            bytes = rest;
            self.now.length = self.now.length.max(offset);
        }
        Ok(())
    }

    pub fn resize(&mut self, length: u64) {
        self.floor = self.floor.min(length);
        self.now.resize(length);
    }

    /// Leaves out the pages that ended as they began, such as the superblock's.
    pub fn to_layer(&self) -> io::Result<Layer> {
        let mut beneath = self.before.clone();
        beneath.resize(self.floor);

        let mut layer = Layer::new(self.floor, self.now.length);
        for number in &self.written {
            if let Some(page) = self.now.pages.get(number)
                && *page != beneath.page(*number)?
            {
                layer.pages.push((*number, page.clone()));
            }
        }
        Ok(layer)
    }
}

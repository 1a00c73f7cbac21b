use std::io;

use imbl::ordmap::DiffItem;

use super::page::{Page, Shelf};
use super::{Layer, PAGE, PAGE_SIZE, Snapshot};

/// A transaction under way: a snapshot that takes writes, and turns them into a layer.
pub struct Draft {
    before: Snapshot,
    now: Snapshot,
    floor: u64,
    pub(super) shelf: Shelf,
}

impl Draft {
    pub fn new(before: Snapshot) -> Self {
        Self { now: before.clone(), floor: before.length, before, shelf: Shelf::default() }
    }

    pub fn content(&self) -> &Snapshot {
        &self.now
    }

    pub fn write(&mut self, mut offset: u64, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            let (number, within) = (offset / PAGE, (offset % PAGE) as usize);
            let (whole, _) = bytes.as_chunks::<PAGE_SIZE>();

            let (pages, count) = if within == 0 && !whole.is_empty() {
                (self.shelf.put(whole)?, size_of_val(whole))
            } else {
                let count = bytes.len().min(PAGE_SIZE - within);
                let mut page = self.now.page(number)?;
                page[within..][..count].copy_from_slice(&bytes[..count]);
                (self.shelf.put(&[page])?, count)
            };
            self.now.pages.extend((number..).zip(pages));

            offset += count as u64;
            bytes = &bytes[count..];
            self.now.length = self.now.length.max(offset);
        }
        Ok(())
    }

    pub fn resize(&mut self, length: u64) -> io::Result<()> {
        self.floor = self.floor.min(length);
        self.now.resize(length)
    }

    /// Leaves out the pages in memory that ended as they began, such as the superblock's.
    pub fn to_layer(&self) -> io::Result<Layer> {
        let mut beneath = self.before.clone();
        beneath.resize(self.floor)?;

        let mut layer = Layer::new(self.floor, self.now.length);
        for change in beneath.pages.diff(&self.now.pages) {
            let (DiffItem::Add(&number, page) | DiffItem::Update { new: (&number, page), .. }) =
                change
            else {
                continue;
            };
            if matches!(page, Page::Spilled(..))
                || self.now.page(number)? != beneath.page(number)?
            {
                layer.pages.push((number, page.clone()));
            }
        }
        Ok(layer)
    }
}

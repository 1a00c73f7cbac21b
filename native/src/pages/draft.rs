use std::fs::File;
use std::io;

use imbl::ordmap::DiffItem;

use super::disk::write_all_at;
use super::page::{Page, Shelf};
use super::{Layer, PAGE, PAGE_SIZE, Snapshot};

/// A transaction under way: a snapshot that takes writes, and turns them into a layer.
pub struct Draft {
    before: Snapshot,
    now: Snapshot,
    floor: u64,
    pub(super) shelf: Shelf,
    through: Option<File>,
    failure: Option<io::Error>,
}

impl Draft {
    pub fn new(before: Snapshot) -> Self {
        let (now, floor) = (before.clone(), before.length);
        Self { now, floor, before, shelf: Shelf::default(), through: None, failure: None }
    }

    /// Writes go to the file on disk, of which `before` must be a growing snapshot without layers.
    ///
    /// HDF5 cannot close a file whose writes fail. So from the first failure on they go to pages,
    /// as in any draft, and `check` reports it.
    pub fn through(before: Snapshot) -> io::Result<Self> {
        let file = File::options().write(true).open(before.disk().path())?;
        Ok(Self { through: Some(file), ..Self::new(before) })
    }

    pub fn check(&self) -> io::Result<()> {
        let Some(failure) = &self.failure else { return Ok(()) };
        Err(io::Error::other(match failure.kind() {
            io::ErrorKind::StorageFull => "the disk is full".into(),
            io::ErrorKind::QuotaExceeded => "the disk quota is used up".into(),
            io::ErrorKind::FileTooLarge => "the file would be larger than the system allows".into(),
            _ => failure.to_string(),
        }))
    }

    /// Whether it was done on disk.
    fn on_disk(&mut self, change: impl FnOnce(&File) -> io::Result<()>) -> bool {
        if let Some(Err(failure)) = self.through.as_ref().map(change) {
            (self.through, self.failure) = (None, Some(failure));
        }
        self.through.is_some()
    }

    pub fn content(&self) -> &Snapshot {
        &self.now
    }

    pub fn write(&mut self, mut offset: u64, mut bytes: &[u8]) -> io::Result<()> {
        if self.on_disk(|file| write_all_at(file, bytes, offset)) {
            self.now.length = self.now.length.max(offset + bytes.len() as u64);
            return Ok(());
        }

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
        if self.on_disk(|file| file.set_len(length)) {
            self.now.length = length;
            return Ok(());
        }

        self.floor = self.floor.min(length);
        self.now.resize(length)
    }

    /// Leaves out the pages in memory that ended as they began, such as the superblock's.
    pub fn to_layer(&self) -> io::Result<Layer> {
        self.check()?;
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

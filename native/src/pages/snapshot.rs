use std::collections::BTreeSet;
use std::io;
use std::sync::Arc;

use imbl::OrdMap;

use super::{Disk, Layer, PAGE, PAGE_SIZE, Page};

/// The file as it is with a stack of layers on top. The stack is flattened into one persistent
/// map, so a read costs the same however long History is, and a clone costs nothing.
#[derive(Clone)]
pub struct Snapshot {
    disk: Arc<Disk>,
    /// How much of the file on disk shows through; a layer may have cut off the rest.
    visible: u64,
    pub(super) length: u64,
    pub(super) pages: OrdMap<u64, Page>,
}

impl Snapshot {
    pub fn of(disk: Arc<Disk>) -> Self {
        let length = disk.length();
        Self { disk, visible: length, length, pages: OrdMap::new() }
    }

    /// For a file that another program is appending to: reads reach whatever is there by now.
    pub fn of_growing(disk: Arc<Disk>) -> Self {
        Self { visible: u64::MAX, ..Self::of(disk) }
    }

    pub fn disk(&self) -> &Disk {
        &self.disk
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    pub fn read(&self, offset: u64, out: &mut [u8]) -> io::Result<()> {
        let end = offset.checked_add(out.len() as u64).ok_or(io::ErrorKind::InvalidInput)?;
        let within = |position: u64| (position - offset) as usize;
        let mut done = offset;

        for (number, page) in self.pages.range(offset / PAGE..end.div_ceil(PAGE)) {
            let page_start = number * PAGE;
            let (from, to) = (page_start.max(offset), (page_start + PAGE).min(end));
            self.read_beneath(done, &mut out[within(done)..within(from)])?;

            let part = &page[(from - page_start) as usize..(to - page_start) as usize];
            out[within(from)..within(to)].copy_from_slice(part);
            done = to;
        }

        self.read_beneath(done, &mut out[within(done)..])
    }

    pub fn with(&self, layer: &Layer) -> Self {
        let mut next = self.clone();
        next.resize(layer.floor);
        next.length = layer.length;
        next.pages.extend(layer.pages.iter().cloned());
        next
    }

    /// The layer that leads from `self.with(layer)` back to `self`. It holds copies of the bytes,
    /// so it stays right once the file on disk has been replaced.
    pub fn inverse(&self, layer: &Layer) -> io::Result<Layer> {
        let end = self.length.div_ceil(PAGE);
        let mut numbers: BTreeSet<u64> = layer.pages.iter().map(|(number, _)| *number).collect();
        if layer.floor < self.length {
            numbers.extend(layer.floor / PAGE..end);
        }

        let mut inverse = Layer::new(layer.floor.min(self.length), self.length);
        for &number in numbers.range(..end) {
            inverse.pages.push((number, self.page(number)?));
        }
        Ok(inverse)
    }

    pub(super) fn page(&self, number: u64) -> io::Result<Page> {
        if let Some(page) = self.pages.get(&number) {
            return Ok(page.clone());
        }

        let mut page = [0; PAGE_SIZE];
        self.read_beneath(number * PAGE, &mut page)?;
        Ok(Arc::new(page))
    }

    pub(super) fn resize(&mut self, length: u64) {
        if length < self.length {
            let cut: Vec<u64> =
                self.pages.range(length.div_ceil(PAGE)..).map(|(n, _)| *n).collect();
            for number in cut {
                self.pages.remove(&number);
            }
            if let Some(last) = self.pages.get_mut(&(length / PAGE)) {
                Arc::make_mut(last)[(length % PAGE) as usize..].fill(0);
            }
            self.visible = self.visible.min(length);
        }
        self.length = length;
    }

    fn read_beneath(&self, offset: u64, out: &mut [u8]) -> io::Result<()> {
        let shown = self.visible.saturating_sub(offset).min(out.len() as u64);
        let (shown, hidden) = out.split_at_mut(shown as usize);
        hidden.fill(0);
        self.disk.read(offset, shown)
    }
}

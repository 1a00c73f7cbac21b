use std::io;
use std::sync::Arc;

use imbl::OrdMap;

use super::page::Page;
use super::{Disk, Layer, PAGE, PAGE_SIZE};

const PAGES_A_COPY: usize = 256;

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

        let mut pages = self.pages.range(offset / PAGE..end.div_ceil(PAGE)).peekable();
        while let Some((&first, page)) = pages.next() {
            let mut next = first + 1;
            while pages
                .next_if(|(at, other)| **at == next && page.leads_to(other, next - first))
                .is_some()
            {
                next += 1;
            }

            let (from, to) = ((first * PAGE).max(offset), (next * PAGE).min(end));
            self.read_beneath(done, &mut out[within(done)..within(from)])?;
            page.read((from - first * PAGE) as usize, &mut out[within(from)..within(to)])?;
            done = to;
        }
        self.read_beneath(done, &mut out[within(done)..])
    }

    pub fn with(&self, layer: &Layer) -> io::Result<Self> {
        let mut next = self.clone();
        next.resize(layer.floor)?;
        next.length = layer.length;
        next.pages.extend(layer.pages.iter().cloned());
        Ok(next)
    }

    /// The whole stack as one layer over the file on disk.
    pub fn changes(&self) -> Layer {
        let mut layer = Layer::new(self.visible.min(self.disk.length()), self.length);
        layer.pages.extend(self.pages.iter().map(|(number, page)| (*number, page.clone())));
        layer
    }

    /// The numbers of the pages that `layer` overwrites or cuts off, in rising order.
    fn lost_to(&self, layer: &Layer) -> impl Iterator<Item = u64> {
        let end = self.length.div_ceil(PAGE);
        let cut = if layer.floor < self.length { layer.floor / PAGE } else { end };
        let written = layer.pages.iter().map(|(number, _)| *number);
        written.take_while(move |number| *number < cut).chain(cut..end)
    }

    pub fn inverse_size(&self, layer: &Layer) -> u64 {
        self.lost_to(layer).count() as u64 * PAGE
    }

    /// The layer that leads from `self.with(layer)` back to `self`. It holds copies of the bytes,
    /// so it stays right once the file on disk has changed.
    pub fn inverse(&self, layer: &Layer) -> io::Result<Layer> {
        let numbers: Vec<u64> = self.lost_to(layer).collect();
        let mut inverse = Layer::new(layer.floor.min(self.length), self.length);

        let runs = numbers.chunk_by(|a, b| a + 1 == *b);
        for run in runs.flat_map(|run| run.chunks(PAGES_A_COPY)) {
            let mut pages = vec![[0; PAGE_SIZE]; run.len()];
            self.read(run[0] * PAGE, pages.as_flattened_mut())?;
            inverse.append(run, &pages)?;
        }
        Ok(inverse)
    }

    pub(super) fn page(&self, number: u64) -> io::Result<[u8; PAGE_SIZE]> {
        let mut page = [0; PAGE_SIZE];
        self.read(number * PAGE, &mut page).map(|()| page)
    }

    pub(super) fn resize(&mut self, length: u64) -> io::Result<()> {
        if length < self.length {
            let cut: Vec<u64> =
                self.pages.range(length.div_ceil(PAGE)..).map(|(n, _)| *n).collect();
            for number in cut {
                self.pages.remove(&number);
            }

            let last = length / PAGE;
            if self.pages.contains_key(&last) {
                let mut page = self.page(last)?;
                page[(length % PAGE) as usize..].fill(0);
                self.pages.insert(last, Page::held(&page));
            }
            self.visible = self.visible.min(length);
        }
        self.length = length;
        Ok(())
    }

    fn read_beneath(&self, offset: u64, out: &mut [u8]) -> io::Result<()> {
        let shown = self.visible.saturating_sub(offset).min(out.len() as u64);
        let (shown, hidden) = out.split_at_mut(shown as usize);
        hidden.fill(0);
        self.disk.read(offset, shown)
    }
}

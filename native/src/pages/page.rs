//! Where a page lies: in memory, or past the budget in a nameless temporary file.

use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;

use super::disk::{read_exact_at, write_all_at};
use super::{PAGE, PAGE_SIZE};

/// In pages, over all files of this process.
const BUDGET: usize = (64 << 20) / PAGE_SIZE;
static HELD: AtomicUsize = AtomicUsize::new(0);
static SPILL_FOLDER: Mutex<Option<PathBuf>> = Mutex::new(None);

pub fn set_spill_folder(folder: PathBuf) {
    *SPILL_FOLDER.lock() = Some(folder);
}

fn spill_folder() -> PathBuf {
    SPILL_FOLDER.lock().clone().unwrap_or_else(std::env::temp_dir)
}

/// It has no name, and goes when it is closed.
pub fn spill_file() -> io::Result<File> {
    let folder = spill_folder();
    std::fs::create_dir_all(&folder)?;
    tempfile::tempfile_in(folder)
}

/// It never changes. A spill file goes with the last page in it.
#[derive(Clone)]
pub enum Page {
    Held(Arc<Held>),
    Spilled(Arc<File>, u32),
}

pub struct Held([u8; PAGE_SIZE]);

impl Drop for Held {
    fn drop(&mut self) {
        HELD.fetch_sub(1, Relaxed);
    }
}

impl Page {
    pub fn held(bytes: &[u8; PAGE_SIZE]) -> Self {
        HELD.fetch_add(1, Relaxed);
        Self::Held(Arc::new(Held(*bytes)))
    }

    /// For a spilled page, `out` may run on into those that follow it.
    pub fn read(&self, within: usize, out: &mut [u8]) -> io::Result<()> {
        match self {
            Self::Held(page) => out.copy_from_slice(&page.0[within..][..out.len()]),
            Self::Spilled(file, slot) => {
                read_exact_at(file, out, u64::from(*slot) * PAGE + within as u64)?;
            }
        }
        Ok(())
    }

    /// Whether `other` lies `distance` pages after this one in the same spill file.
    pub fn leads_to(&self, other: &Self, distance: u64) -> bool {
        matches!((self, other), (Self::Spilled(ours, from), Self::Spilled(theirs, to))
            if Arc::ptr_eq(ours, theirs) && u64::from(*from) + distance == u64::from(*to))
    }
}

/// Makes pages. It starts a spill file when it first needs one, and only appends to it.
pub struct Shelf {
    budget: usize,
    spill: Option<Arc<File>>,
    slots: u32,
}

impl Default for Shelf {
    fn default() -> Self {
        Self::within(BUDGET)
    }
}

impl Shelf {
    pub(super) fn within(budget: usize) -> Self {
        Self { budget, spill: None, slots: 0 }
    }

    pub fn put(&mut self, pages: &[[u8; PAGE_SIZE]]) -> io::Result<Vec<Page>> {
        if HELD.load(Relaxed) + pages.len() <= self.budget {
            return Ok(pages.iter().map(Page::held).collect());
        }

        let mut spill = || -> io::Result<Vec<Page>> {
            let file = match &self.spill {
                Some(file) => file.clone(),
                None => self.spill.insert(Arc::new(spill_file()?)).clone(),
            };
            let first = self.slots;
            let end = u32::try_from(first as usize + pages.len()).map_err(io::Error::other)?;
            write_all_at(&file, pages.as_flattened(), u64::from(first) * PAGE)?;
            self.slots = end;
            Ok((first..end).map(|slot| Page::Spilled(file.clone(), slot)).collect())
        };
        spill().map_err(|cause| {
            io::Error::other(format!(
                "the edit cannot be kept in {}: {cause}",
                spill_folder().display()
            ))
        })
    }
}

/// The very same page, not one with the same bytes.
impl PartialEq for Page {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Held(ours), Self::Held(theirs)) => Arc::ptr_eq(ours, theirs),
            _ => self.leads_to(other, 0),
        }
    }
}

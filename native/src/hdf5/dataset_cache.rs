use std::collections::VecDeque;
use std::sync::Arc;

use hdf5_metno_sys::{h5d, h5p, h5t};

use super::file::{File, object_access};
use super::handle::{Handle, open};
use super::library::{call, nonzero};
use super::name::Name;
use super::storage::chunk_shape;
use crate::error::Result;

const MIB: usize = 1 << 20;
const USUAL_CHUNK_CACHE: usize = 4 * MIB;
const LARGEST_CHUNK_CACHE: usize = 256 * MIB;
const BUDGET: usize = 64 * MIB;
/// What an open dataset without chunks costs: its sieve buffer and its header.
const UNCHUNKED_WEIGHT: usize = 128 * 1024;

/// The datasets used last. HDF5 keeps decoded chunks only while a dataset stays open.
#[derive(Default)]
pub struct DatasetCache {
    /// Most recent first.
    entries: VecDeque<Entry>,
}

struct Entry {
    path: Name,
    dataset: Arc<Handle>,
    weight: usize,
}

impl DatasetCache {
    /// Closes every dataset, and reports a chunk that could not be flushed.
    pub fn close(&mut self) -> Result<()> {
        self.entries.drain(..).try_for_each(Entry::close)
    }

    fn keep(&mut self, entry: Entry) -> Result<()> {
        self.entries.push_front(entry);

        let mut weight: usize = self.entries.iter().map(|entry| entry.weight).sum();
        while weight > BUDGET && self.entries.len() > 1 {
            if let Some(oldest) = self.entries.pop_back() {
                weight -= oldest.weight;
                oldest.close()?;
            }
        }
        Ok(())
    }
}

impl Entry {
    fn close(self) -> Result<()> {
        Arc::into_inner(self.dataset).map_or(Ok(()), Handle::close)
    }
}

impl File {
    pub(super) fn dataset(&self, path: &Name) -> Result<Arc<Handle>> {
        let mut cache = self.datasets.borrow_mut();
        let known = cache.entries.iter().position(|entry| entry.path == *path);
        let entry = match known.and_then(|position| cache.entries.remove(position)) {
            Some(entry) => entry,
            None => self.open_entry(path)?,
        };

        let dataset = entry.dataset.clone();
        cache.keep(entry)?;
        Ok(dataset)
    }

    /// Opens a dataset without pushing another's chunks out of the cache.
    pub(super) fn dataset_briefly(&self, path: &Name) -> Result<Handle> {
        self.open_dataset(path, USUAL_CHUNK_CACHE)
    }

    fn open_entry(&self, path: &Name) -> Result<Entry> {
        let mut dataset = self.open_dataset(path, USUAL_CHUNK_CACHE)?;
        let mut weight = UNCHUNKED_WEIGHT;

        if let Some(chunk) = chunk_bytes(&dataset)? {
            // A chunk that does not fit the cache would be decoded again for every screen.
            weight = chunk.saturating_mul(2).clamp(USUAL_CHUNK_CACHE, LARGEST_CHUNK_CACHE);
            if weight > USUAL_CHUNK_CACHE {
                drop(dataset);
                dataset = self.open_dataset(path, weight)?;
            }
        }
        Ok(Entry { path: path.clone(), dataset: Arc::new(dataset), weight })
    }

    fn open_dataset(&self, path: &Name, chunk_cache: usize) -> Result<Handle> {
        let access = object_access()?;
        call!(h5p::H5Pset_chunk_cache(access.id(), 2003, chunk_cache, 0.0))?;
        open!(h5d::H5Dopen2(self.id(), path.as_ptr(), access.id()))
    }
}

fn chunk_bytes(dataset: &Handle) -> Result<Option<usize>> {
    let creation = open!(h5d::H5Dget_create_plist(dataset.id()))?;
    let Some(shape) = chunk_shape(&creation)? else { return Ok(None) };

    let datatype = open!(h5d::H5Dget_type(dataset.id()))?;
    let size = nonzero(unsafe { h5t::H5Tget_size(datatype.id()) })?;
    Ok(Some(shape.iter().fold(size, |bytes, &side| bytes.saturating_mul(side as usize))))
}

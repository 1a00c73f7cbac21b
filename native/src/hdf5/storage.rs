//! How a dataset's values are kept: layout, chunks, filters, and the other files involved.

use hdf5_metno_sys::{h5d, h5p};
use serde::Serialize;

use super::chunk_list::each_chunk;
use super::file::File;
use super::handle::{Handle, open};
use super::library::call;
use super::name::Name;
use crate::chunks::Pipeline;
use crate::error::Result;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Storage {
    layout: &'static str,
    chunks: Option<Vec<u64>>,
    filters: Vec<Filter>,
    external_files: Vec<ExternalFile>,
    virtual_sources: Vec<VirtualSource>,
}

#[derive(Serialize)]
pub(super) struct Filter {
    pub id: i32,
    name: Name,
    pub parameters: Vec<u32>,
    available: bool,
}

#[derive(Serialize)]
struct ExternalFile {
    file: Name,
    offset: i64,
    size: u64,
}

#[derive(Serialize)]
struct VirtualSource {
    file: Name,
    path: Name,
}

#[derive(Serialize)]
pub struct StoredSize {
    bytes: u64,
    chunks: u64,
    /// False where counting stopped at the limit.
    complete: bool,
}

impl Storage {
    pub(super) fn of(dataset: &Handle) -> Result<Self> {
        let creation = open!(h5d::H5Dget_create_plist(dataset.id()))?;
        let layout = match unsafe { h5p::H5Pget_layout(creation.id()) } {
            h5d::H5D_COMPACT => "compact",
            h5d::H5D_CHUNKED => "chunked",
            h5d::H5D_VIRTUAL => "virtual",
            _ => "contiguous",
        };

        Ok(Self {
            layout,
            chunks: chunk_shape(&creation)?,
            filters: filters(&creation)?,
            external_files: external_files(&creation)?,
            virtual_sources: if layout == "virtual" {
                virtual_sources(&creation)?
            } else {
                Vec::new()
            },
        })
    }
}

impl File {
    /// Counts at most `limit` chunks, since the cost grows with the dataset.
    pub fn stored_size(&self, path: &Name, limit: u64) -> Result<StoredSize> {
        let dataset = self.dataset_briefly(path)?;
        let mut total = StoredSize { bytes: 0, chunks: 0, complete: true };
        if chunk_shape(&open!(h5d::H5Dget_create_plist(dataset.id()))?)?.is_some() {
            each_chunk(&dataset, |_, piece| {
                total.complete = total.chunks < limit;
                if total.complete {
                    total.chunks += 1;
                    total.bytes += piece.size;
                }
                total.complete
            })?;
        } else {
            total.bytes = unsafe { h5d::H5Dget_storage_size(dataset.id()) };
        }
        Ok(total)
    }
}

/// Gives nothing where only HDF5 can code the chunks.
pub(super) fn pipeline(creation: &Handle) -> Result<Option<Pipeline>> {
    // The one option leaves the chunks at the edges unfiltered, and no chunk's mask says so.
    let mut options = 0;
    if chunk_shape(creation)?.is_some() {
        call!(h5p::H5Pget_chunk_opts(creation.id(), &mut options))?;
    }
    let filters = filters(creation)?.into_iter().map(|filter| (filter.id, filter.parameters));
    Ok(Pipeline::of(filters).filter(|_| options == 0))
}

pub(super) fn chunk_shape(creation: &Handle) -> Result<Option<Vec<u64>>> {
    if unsafe { h5p::H5Pget_layout(creation.id()) } != h5d::H5D_CHUNKED {
        return Ok(None);
    }

    let mut shape = vec![0; 32];
    let rank = call!(h5p::H5Pget_chunk(creation.id(), shape.len() as i32, shape.as_mut_ptr()))?;
    shape.truncate(rank as usize);
    Ok(Some(shape))
}

pub(super) fn filters(creation: &Handle) -> Result<Vec<Filter>> {
    let filter = |position| {
        let (mut parameters, mut name) = (vec![0; 256], [0u8; 256]);
        let mut count = parameters.len();
        let id = call!(h5p::H5Pget_filter2(
            creation.id(),
            position,
            &mut 0,
            &mut count,
            parameters.as_mut_ptr(),
            name.len(),
            name.as_mut_ptr().cast(),
            std::ptr::null_mut(),
        ))?;
        parameters.truncate(count);

        let available = super::filters::is_built_in(id);
        Ok(Filter { id, name: Name::until_nul(&name), parameters, available })
    };
    (0..call!(h5p::H5Pget_nfilters(creation.id()))? as u32).map(filter).collect()
}

fn external_files(creation: &Handle) -> Result<Vec<ExternalFile>> {
    let file = |position| {
        let (mut name, mut offset, mut size) = ([0u8; 4097], 0, 0);
        let out = name.as_mut_ptr().cast();
        call!(h5p::H5Pget_external(
            creation.id(),
            position,
            name.len() - 1,
            out,
            &mut offset,
            &mut size
        ))?;
        Ok(ExternalFile { file: Name::until_nul(&name), offset, size })
    };
    (0..call!(h5p::H5Pget_external_count(creation.id()))? as u32).map(file).collect()
}

fn virtual_sources(creation: &Handle) -> Result<Vec<VirtualSource>> {
    let id = creation.id();
    let mut count = 0;
    call!(h5p::H5Pget_virtual_count(id, &mut count))?;

    let source = |position| {
        Ok(VirtualSource {
            file: Name::ask(|out, size| unsafe {
                h5p::H5Pget_virtual_filename(id, position, out, size)
            })?,
            path: Name::ask(|out, size| unsafe {
                h5p::H5Pget_virtual_dsetname(id, position, out, size)
            })?,
        })
    };
    (0..count).map(source).collect()
}

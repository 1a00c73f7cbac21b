//! What the chunk kernel needs from HDF5: where a dataset's values lie, and a place for new chunks.

use hdf5_metno_sys::{h5d, h5p};

use super::chunk_list::each_chunk;
use super::datatype::DataType;
use super::file::File;
use super::handle::{Handle, open};
use super::library::call;
use super::name::Name;
use super::{space, storage};
use crate::chunks::{Chunk, Encoder, Grid, Pieces};
use crate::error::{Error, Result};

const UNDEFINED: u64 = u64::MAX;

impl File {
    /// Of a chunked or contiguous dataset within this file. Where the type has slots, it tells
    /// only what has been written.
    pub fn grid(&self, path: &Name) -> Result<Grid> {
        let dataset = self.dataset_briefly(path)?;
        let creation = open!(h5d::H5Dget_create_plist(dataset.id()))?;
        let shape = shape_of(&dataset)?;

        let pieces = match storage::chunk_shape(&creation)? {
            // Without storage, the offset is that of the user block's end, less one.
            None if unsafe { h5d::H5Dget_storage_size(dataset.id()) } == 0 => Pieces::Flat(None),
            None => match unsafe { h5d::H5Dget_offset(dataset.id()) } {
                UNDEFINED => return Err(Error::new("its values lie in no one place")),
                address => Pieces::Flat(Some(address)),
            },
            Some(chunk) => {
                let (mut corners, mut pieces) = (Vec::new(), Vec::new());
                each_chunk(&dataset, |corner, piece| {
                    if corner.iter().zip(&shape).all(|(at, side)| at < side) {
                        corners.extend_from_slice(corner);
                        pieces.push(piece);
                    }
                    true
                })?;
                Pieces::sorted(chunk, corners, pieces)
            }
        };

        let (pipeline, fill) = (storage::pipeline(&creation)?, fill_of(&dataset, &creation)?);
        Ok(Grid { snapshot: self.snapshot(), shape, pieces, pipeline, fill })
    }

    /// For a type without slots. Gives nothing where only HDF5 can write the values.
    pub fn encoder(&self, path: &Name) -> Result<Option<Encoder>> {
        let dataset = self.dataset_briefly(path)?;
        let creation = open!(h5d::H5Dget_create_plist(dataset.id()))?;
        let pipeline = storage::pipeline(&creation)?.filter(|pipeline| pipeline.can_encode());
        let Some((chunk, pipeline)) = storage::chunk_shape(&creation)?.zip(pipeline) else {
            return Ok(None);
        };
        let (shape, fill) = (shape_of(&dataset)?, fill_of(&dataset, &creation)?);
        Ok(Some(Encoder { shape, chunk, pipeline, fill }))
    }

    pub fn write_chunks(&self, path: &Name, chunks: &[Chunk]) -> Result<()> {
        let dataset = self.dataset(path)?;
        let rank = shape_of(&dataset)?.len();

        for Chunk { corner, skipped, bytes } in chunks {
            if corner.len() != rank {
                return Err(Error::new("the chunk has another rank than its dataset"));
            }
            let (id, data) = (dataset.id(), bytes.as_ptr().cast());
            call!(h5d::H5Dwrite_chunk(
                id,
                h5p::H5P_DEFAULT,
                *skipped,
                corner.as_ptr(),
                bytes.len(),
                data
            ))?;
        }
        Ok(())
    }
}

fn shape_of(dataset: &Handle) -> Result<Vec<u64>> {
    Ok(space::extent(&open!(h5d::H5Dget_space(dataset.id()))?)?.0.unwrap_or_default())
}

/// An element as it reads where nothing was written.
fn fill_of(dataset: &Handle, creation: &Handle) -> Result<Vec<u8>> {
    let datatype = open!(h5d::H5Dget_type(dataset.id()))?;
    let described = DataType::of(&datatype)?;
    let mut fill = vec![0; super::heap::checked_size(1, described.size)?];

    let (mut status, mut time) = (h5d::H5D_FILL_VALUE_UNDEFINED, h5d::H5D_FILL_TIME_NEVER);
    call!(h5p::H5Pfill_value_defined(creation.id(), &mut status))?;
    call!(h5p::H5Pget_fill_time(creation.id(), &mut time))?;
    let is_used = status == h5d::H5D_FILL_VALUE_USER_DEFINED && time != h5d::H5D_FILL_TIME_NEVER;
    if is_used && !described.has_slots() {
        call!(h5p::H5Pget_fill_value(creation.id(), datatype.id(), fill.as_mut_ptr().cast()))?;
    }
    Ok(fill)
}

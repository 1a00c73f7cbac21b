//! Makes references, from the same JSON that reading one gives.

use hdf5_metno_sys::h5p::H5P_DEFAULT;
use hdf5_metno_sys::{h5d, h5r, h5s};

use super::datatype::ReferenceStyle;
use super::file::File;
use super::handle::{Handle, open};
use super::library::call;
use super::name::Name;
use super::references::{Region, RegionKind, Target};
use crate::error::{Error, Result};

/// A reference in HDF5's memory form. One of the new style holds memory until it is dropped.
pub(super) struct Reference {
    words: [u64; 8],
    is_new_style: bool,
}

impl Reference {
    pub fn copy_to(&self, slot: &mut [u8]) {
        let bytes = self.words.iter().flat_map(|word| word.to_ne_bytes());
        slot.iter_mut().zip(bytes).for_each(|(to, from)| *to = from);
    }
}

impl Drop for Reference {
    fn drop(&mut self) {
        if self.is_new_style {
            // SAFETY: HDF5 made this reference, and it is destroyed once.
            unsafe { h5r::H5Rdestroy(self.words.as_mut_ptr().cast()) };
        }
    }
}

impl File {
    /// One that leads nowhere becomes null: its address may come to hold another object.
    pub(super) fn make_reference(&self, style: ReferenceStyle, json: &[u8]) -> Result<Reference> {
        let target: Target = serde_json::from_slice(json)?;
        if target.file.is_some() {
            return Err(Error::new("a reference into another file cannot be written"));
        }
        let mut words = [0u64; 8];
        let Some(path) = &target.path else { return Ok(Reference { words, is_new_style: false }) };

        let (file, name, out) = (self.id(), path.as_ptr(), words.as_mut_ptr());
        let space = target.region.as_ref().map(|region| self.selected(path, region)).transpose()?;
        match (style, space, &target.attribute) {
            (ReferenceStyle::Object, None, None) => {
                call!(h5r::H5Rcreate(out.cast(), file, name, h5r::H5R_OBJECT1, -1))
            }
            (ReferenceStyle::Region, Some(space), None) => {
                call!(h5r::H5Rcreate(out.cast(), file, name, h5r::H5R_DATASET_REGION1, space.id()))
            }
            (ReferenceStyle::Any, None, None) => {
                call!(h5r::H5Rcreate_object(file, name, H5P_DEFAULT, out.cast()))
            }
            (ReferenceStyle::Any, Some(space), None) => {
                call!(h5r::H5Rcreate_region(file, name, space.id(), H5P_DEFAULT, out.cast()))
            }
            (ReferenceStyle::Any, None, Some(attribute)) => {
                call!(h5r::H5Rcreate_attr(file, name, attribute.as_ptr(), H5P_DEFAULT, out.cast()))
            }
            _ => Err(Error::new("this type cannot hold that kind of reference")),
        }?;
        Ok(Reference { words, is_new_style: matches!(style, ReferenceStyle::Any) })
    }

    fn selected(&self, path: &Name, region: &Region) -> Result<Handle> {
        let space = open!(h5d::H5Dget_space(self.dataset_briefly(path)?.id()))?;
        let (id, Region { kind, rank, coordinates }) = (space.id(), region);
        if matches!(kind, RegionKind::All) {
            return Ok(space);
        }

        call!(h5s::H5Sselect_none(id))?;
        if *rank == 0 || *rank != call!(h5s::H5Sget_simple_extent_ndims(id))? as usize {
            return match kind {
                RegionKind::None => Ok(space),
                _ => Err(Error::new("the region has another rank than its dataset")),
            };
        }
        if matches!(kind, RegionKind::Points) {
            let count = coordinates.len() / rank;
            call!(h5s::H5Sselect_elements(id, h5s::H5S_SELECT_SET, count, coordinates.as_ptr()))?;
        }
        for block in
            coordinates.chunks_exact(2 * rank).filter(|_| matches!(kind, RegionKind::Blocks))
        {
            let (first, last) = block.split_at(*rank);
            let count: Vec<u64> =
                first.iter().zip(last).map(|(a, b)| (b + 1).saturating_sub(*a)).collect();
            let none = std::ptr::null();
            call!(h5s::H5Sselect_hyperslab(
                id,
                h5s::H5S_SELECT_OR,
                first.as_ptr(),
                none,
                count.as_ptr(),
                none
            ))?;
        }

        match call!(h5s::H5Sselect_valid(id))? {
            0 => Err(Error::new("a region reference would lie outside its dataset")),
            _ => Ok(space),
        }
    }
}

use std::ptr;

use hdf5_metno_sys::h5s;
use serde::Deserialize;

use super::handle::{Handle, open};
use super::library::call;
use crate::error::{Error, Result};

/// `None` is the empty dataspace; no dimensions is a scalar.
pub type Shape = Option<Vec<u64>>;

/// A regular block of a dataset. A scalar's has no dimensions.
#[derive(Deserialize)]
pub struct Selection {
    start: Vec<u64>,
    count: Vec<u64>,
    step: Option<Vec<u64>>,
}

impl Selection {
    /// Selects this in `space`, and gives the matching memory space. It has the same rank,
    /// since HDF5 otherwise maps chunks one element at a time.
    pub(super) fn apply(&self, space: &Handle) -> Result<Handle> {
        let rank = call!(h5s::H5Sget_simple_extent_ndims(space.id()))? as usize;
        let step = self.step.clone().unwrap_or_else(|| vec![1; rank]);
        if [&self.start, &self.count, &step].iter().any(|list| list.len() != rank) {
            return Err(Error::new(format!("the selection does not have {rank} dimensions")));
        }
        if rank == 0 {
            return open!(h5s::H5Scopy(space.id()));
        }

        let (start, count) = (self.start.as_ptr(), self.count.as_ptr());
        call!(h5s::H5Sselect_hyperslab(
            space.id(),
            h5s::H5S_SELECT_SET,
            start,
            step.as_ptr(),
            count,
            ptr::null()
        ))?;
        if call!(h5s::H5Sselect_valid(space.id()))? == 0 {
            return Err(Error::new("the selection lies outside the dataset"));
        }
        create(&Some(self.count.clone()))
    }
}

pub(super) fn create(shape: &Shape) -> Result<Handle> {
    match shape {
        None => open!(h5s::H5Screate(h5s::H5S_NULL)),
        Some(sides) if sides.is_empty() => open!(h5s::H5Screate(h5s::H5S_SCALAR)),
        Some(sides) => {
            open!(h5s::H5Screate_simple(sides.len() as i32, sides.as_ptr(), ptr::null()))
        }
    }
}

pub(super) fn growable(shape: &Shape, max_shape: &[Option<u64>]) -> Result<Handle> {
    let Some(sides) = shape.as_ref().filter(|sides| !sides.is_empty()) else {
        return create(shape);
    };
    if max_shape.len() != sides.len() {
        return Err(Error::new("the maximum shape has another rank than the shape"));
    }
    let most: Vec<u64> = max_shape.iter().map(|side| side.unwrap_or(h5s::H5S_UNLIMITED)).collect();
    open!(h5s::H5Screate_simple(sides.len() as i32, sides.as_ptr(), most.as_ptr()))
}

/// The shape, and the largest it may grow to, where `None` is unlimited.
pub(super) fn extent(space: &Handle) -> Result<(Shape, Vec<Option<u64>>)> {
    if unsafe { h5s::H5Sget_simple_extent_type(space.id()) } == h5s::H5S_NULL {
        return Ok((None, Vec::new()));
    }

    let rank = call!(h5s::H5Sget_simple_extent_ndims(space.id()))? as usize;
    let (mut sides, mut limits) = (vec![0; rank], vec![0; rank]);
    call!(h5s::H5Sget_simple_extent_dims(space.id(), sides.as_mut_ptr(), limits.as_mut_ptr()))?;

    let limits = limits.into_iter().map(|side| (side != h5s::H5S_UNLIMITED).then_some(side));
    Ok((Some(sides), limits.collect()))
}

pub(super) fn element_count(space: &Handle) -> Result<usize> {
    Ok(call!(h5s::H5Sget_select_npoints(space.id()))? as usize)
}

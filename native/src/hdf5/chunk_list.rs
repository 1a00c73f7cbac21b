use std::ffi::c_void;
use std::slice;

use hdf5_metno_sys::{h5d, h5i::hid_t, h5p};

use super::handle::{Handle, open};
use super::library::call;
use super::{space, storage};
use crate::chunks::Piece;
use crate::error::{Error, Result};

const EXTENSIBLE_ARRAY: i32 = 4;

unsafe extern "C" {
    /// The sys crate lacks it.
    fn H5Dget_chunk_index_type(dataset: hid_t, kind: *mut i32) -> i32;
}

type Visit<'a> = dyn FnMut(&[u64], Piece) -> bool + 'a;

/// Gives `visit` the corner and the place of each written chunk, for as long as it says true.
pub(super) fn each_chunk(
    dataset: &Handle,
    mut visit: impl FnMut(&[u64], Piece) -> bool,
) -> Result<()> {
    let creation = open!(h5d::H5Dget_create_plist(dataset.id()))?;
    let chunk = storage::chunk_shape(&creation)?.unwrap_or_default();
    let (_, limits) = space::extent(&open!(h5d::H5Dget_space(dataset.id()))?)?;
    if chunk.len() != limits.len() || chunk.contains(&0) {
        return Err(Error::new("its chunks do not fit its shape"));
    }

    let mut kind = 0;
    call!(H5Dget_chunk_index_type(dataset.id(), &mut kind))?;
    let growing = limits.iter().position(Option::is_none).filter(|_| kind == EXTENSIBLE_ARRAY);
    let Some(growing @ 1..) = growing else { return list(dataset, chunk.len(), &mut visit) };

    // This index counts with the unlimited axis first. `H5Dchunk_iter` forgets that, and gives the
    // position in all axes up to the unlimited one as a position in that alone.
    list(dataset, chunk.len(), &mut |given, piece| {
        let (mut corner, mut rest) = (given.to_vec(), given[growing] / chunk[growing]);
        for axis in (0..growing).rev() {
            let count = limits[axis].unwrap_or(1).div_ceil(chunk[axis]).max(1);
            (corner[axis], rest) = (rest % count * chunk[axis], rest / count);
        }
        corner[growing] = rest * chunk[growing];
        visit(&corner, piece)
    })
}

fn list(dataset: &Handle, rank: usize, visit: &mut Visit) -> Result<()> {
    extern "C" fn note(
        corner: *const u64,
        skipped: u32,
        address: u64,
        size: u64,
        state: *mut c_void,
    ) -> i32 {
        // SAFETY: `state` is the pair below, and HDF5 passes one coordinate for each dimension.
        let (rank, visit) = unsafe { &mut *state.cast::<(usize, &mut Visit)>() };
        let corner = unsafe { slice::from_raw_parts(corner, *rank) };
        (!visit(corner, Piece { address, size, skipped })).into()
    }

    let mut state = (rank, visit);
    let state = (&raw mut state).cast();
    call!(h5d::H5Dchunk_iter(dataset.id(), h5p::H5P_DEFAULT, Some(note), state)).map(drop)
}

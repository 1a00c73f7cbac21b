//! Finds where a dataset's bytes lie, for the scan kernel.

use hdf5_metno_sys::{h5d, h5t};
use serde::Deserialize;

use super::chunk_list::each_chunk;
use super::file::File;
use super::handle::{Handle, open};
use super::library::nonzero;
use super::name::Name;
use super::{space, storage};
use crate::chunks::Piece;
use crate::error::{Error, Result};
use crate::scan::Track;

const MOST_PIECES: u64 = 1 << 22;

/// The blocks of `shape` along `axis`, from the one at `corner` on. In a chunked dataset they are
/// its chunks. In a contiguous one, they have one step of each earlier axis and all of each later.
#[derive(Deserialize)]
pub struct Course {
    axis: usize,
    corner: Vec<u64>,
    shape: Vec<u64>,
}

impl File {
    /// Gives nothing for a dataset that only HDF5 can read, such as one with unwritten chunks.
    pub fn track(&self, path: &Name, course: &Course) -> Result<Option<Track>> {
        let dataset = self.dataset_briefly(path)?;
        let creation = open!(h5d::H5Dget_create_plist(dataset.id()))?;
        let datatype = open!(h5d::H5Dget_type(dataset.id()))?;
        let element = nonzero(unsafe { h5t::H5Tget_size(datatype.id()) })? as u64;
        let sides = space::extent(&open!(h5d::H5Dget_space(dataset.id()))?)?.0.unwrap_or_default();

        let Course { axis, corner, shape } = course;
        if *axis >= sides.len()
            || [corner.len(), shape.len()] != [sides.len(); 2]
            || shape.contains(&0)
        {
            return Err(Error::new("the course does not fit the dataset"));
        }
        let (rows, rows_a_piece) = (sides[*axis], shape[*axis]);
        let stride = element * shape[axis + 1..].iter().product::<u64>();
        let piece_size = element * shape.iter().product::<u64>();
        let count = rows.div_ceil(rows_a_piece);

        let Some(pipeline) = storage::pipeline(&creation)?.filter(|_| count <= MOST_PIECES) else {
            return Ok(None);
        };

        let snapshot = self.snapshot();
        let pieces = if storage::chunk_shape(&creation)?.is_some() {
            Some(chunks(&dataset, course, count)?)
        } else {
            let before = corner.iter().zip(&sides).fold(0, |flat, (at, side)| flat * side + at);
            let address = unsafe { h5d::H5Dget_offset(dataset.id()) };
            let piece = |number| Piece {
                address: address + before * element + number * piece_size,
                size: piece_size.min((rows - number * rows_a_piece) * stride),
                skipped: 0,
            };
            (address < snapshot.length()).then(|| (0..count).map(piece).collect())
        };

        let is_stored = |piece: &Piece| {
            piece.size > 0 && piece.address.saturating_add(piece.size) <= snapshot.length()
        };
        let pieces = pieces.filter(|pieces| pieces.iter().all(is_stored));
        let (stride, piece_size) = (stride as usize, piece_size as usize);
        Ok(pieces.map(|pieces| Track {
            snapshot,
            pieces,
            pipeline,
            rows,
            rows_a_piece,
            stride,
            piece_size,
        }))
    }
}

/// An unwritten chunk has the size 0.
fn chunks(dataset: &Handle, course: &Course, count: u64) -> Result<Vec<Piece>> {
    let mut pieces = vec![Piece::default(); count as usize];
    each_chunk(dataset, |corner, found| {
        let is_on_course = (0..corner.len())
            .all(|axis| axis == course.axis || corner[axis] == course.corner[axis]);
        let number = corner[course.axis] / course.shape[course.axis];
        if let Some(piece) = pieces.get_mut(number as usize).filter(|_| is_on_course) {
            *piece = found;
        }
        true
    })?;
    Ok(pieces)
}

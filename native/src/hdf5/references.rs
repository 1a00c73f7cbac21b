use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::{c_char, c_void};

use hdf5_metno_sys::{h5, h5i::hid_t, h5o, h5p::H5P_DEFAULT, h5r, h5s};
use serde::{Deserialize, Serialize};

use super::datatype::ReferenceStyle;
use super::file::File;
use super::handle::{Handle, open};
use super::library::call;
use super::name::Name;
use super::objects::{address, address_of};
use crate::error::Result;

/// The first path to each object, by address. HDF5 searches the whole file for every name it
/// is asked for, so one walk serves all references instead.
#[derive(Default)]
pub struct PathIndex(RefCell<Option<HashMap<u64, Name>>>);

impl PathIndex {
    pub fn forget(&self) {
        self.0.take();
    }
}

#[derive(Serialize, Deserialize, Default)]
pub(super) struct Target {
    /// Missing where the reference dangles, or leads into another file.
    pub path: Option<Name>,
    pub address: Option<u64>,
    pub region: Option<Region>,
    pub attribute: Option<Name>,
    pub file: Option<Name>,
}

/// Corners of blocks (first and last, inclusive), or points, as `rank` coordinates each.
#[derive(Serialize, Deserialize)]
pub(super) struct Region {
    pub kind: RegionKind,
    pub rank: usize,
    pub coordinates: Vec<u64>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum RegionKind {
    Points,
    Blocks,
    All,
    None,
}

impl File {
    pub(super) fn path_of(&self, address: u64) -> Result<Option<Name>> {
        let mut index = self.paths.0.borrow_mut();
        if index.is_none() {
            *index = Some(self.walk_paths()?);
        }
        Ok(index.as_ref().and_then(|index| index.get(&address)).cloned())
    }

    fn walk_paths(&self) -> Result<HashMap<u64, Name>> {
        extern "C" fn note(
            _: hid_t,
            name: *const c_char,
            info: *const h5o::H5O_info2_t,
            index: *mut c_void,
        ) -> i32 {
            // SAFETY: HDF5 passes a C string and a live record, and `index` is the map below.
            let (name, info, index) =
                unsafe { (Name::copy(name), &*info, &mut *index.cast::<HashMap<u64, Name>>()) };
            let relative = if name.bytes() == b"." { b"" } else { name.bytes() };
            index.insert(
                address(&info.token),
                Name::new(&[b"/", relative].concat()).unwrap_or(name),
            );
            0
        }

        let mut index = HashMap::new();
        let out = (&raw mut index).cast();
        call!(h5o::H5Ovisit3(
            self.id(),
            h5::H5_INDEX_NAME,
            h5::H5_ITER_NATIVE,
            Some(note),
            out,
            h5o::H5O_INFO_BASIC
        ))?;
        Ok(index)
    }

    /// Where the reference in `slot` leads; `None` for a null reference.
    pub(super) fn target_json(
        &self,
        style: ReferenceStyle,
        slot: &[u8],
    ) -> Result<Option<Vec<u8>>> {
        if slot.iter().all(|&byte| byte == 0) {
            return Ok(None);
        }

        // A copy, since a slot inside a compound may not be aligned.
        let mut aligned = [0u64; 8];
        for (word, bytes) in aligned.iter_mut().zip(slot.chunks(8)) {
            let mut padded = [0; 8];
            padded[..bytes.len()].copy_from_slice(bytes);
            *word = u64::from_ne_bytes(padded);
        }

        // A reference whose object is gone is a value like any other, and spoils no neighbour.
        let mut target = match style {
            ReferenceStyle::Object if aligned[0] == u64::MAX => return Ok(None),
            ReferenceStyle::Object => Target { address: Some(aligned[0]), ..Target::default() },
            ReferenceStyle::Region => self.old_region(aligned.as_ptr().cast()).unwrap_or_default(),
            ReferenceStyle::Any => self.new_style(aligned.as_ptr().cast()).unwrap_or_default(),
        };
        if let Some(address) = target.address {
            target.path = self.path_of(address)?;
        }
        Ok(Some(serde_json::to_vec(&target)?))
    }

    fn old_region(&self, reference: *const c_void) -> Result<Target> {
        let object = open!(h5r::H5Rdereference2(
            self.id(),
            H5P_DEFAULT,
            h5r::H5R_DATASET_REGION1,
            reference
        ))?;
        let space = open!(h5r::H5Rget_region(self.id(), h5r::H5R_DATASET_REGION1, reference))?;
        Ok(Target {
            address: Some(address_of(&object)?),
            region: Some(region(&space)?),
            ..Target::default()
        })
    }

    fn new_style(&self, reference: *const h5r::H5R_ref_t) -> Result<Target> {
        let kind = unsafe { h5r::H5Rget_type(reference) };
        let mut target = Target::default();
        if kind == h5r::H5R_ATTR {
            target.attribute = Some(Name::ask(|out, size| unsafe {
                h5r::H5Rget_attr_name(reference, out, size)
            })?);
        }

        // A reference read from a file is tied to that file's id, even where it names another.
        // Opening it would then find whatever lies at the same address here.
        let file = Name::ask(|out, size| unsafe { h5r::H5Rget_file_name(reference, out, size) })?;
        let own = Name::ask(|out, size| unsafe {
            hdf5_metno_sys::h5f::H5Fget_name(self.id(), out, size)
        })?;
        if file != own {
            return Ok(Target { file: Some(file), ..target });
        }

        let object = open!(h5r::H5Ropen_object(reference, H5P_DEFAULT, H5P_DEFAULT))?;
        target.address = Some(address_of(&object)?);
        if kind == h5r::H5R_DATASET_REGION2 {
            target.region =
                Some(region(&open!(h5r::H5Ropen_region(reference, H5P_DEFAULT, H5P_DEFAULT))?)?);
        }
        Ok(target)
    }
}

fn region(space: &Handle) -> Result<Region> {
    let id = space.id();
    let rank = call!(h5s::H5Sget_simple_extent_ndims(id))? as usize;
    let mut coordinates = Vec::new();

    let kind = match unsafe { h5s::H5Sget_select_type(id) } {
        h5s::H5S_SEL_POINTS => {
            let count = call!(h5s::H5Sget_select_elem_npoints(id))? as u64;
            coordinates = vec![0; coordinate_count(count, rank)?];
            call!(h5s::H5Sget_select_elem_pointlist(id, 0, count, coordinates.as_mut_ptr()))?;
            RegionKind::Points
        }
        h5s::H5S_SEL_HYPERSLABS => {
            let count = call!(h5s::H5Sget_select_hyper_nblocks(id))? as u64;
            coordinates = vec![0; coordinate_count(count, 2 * rank)?];
            call!(h5s::H5Sget_select_hyper_blocklist(id, 0, count, coordinates.as_mut_ptr()))?;
            RegionKind::Blocks
        }
        h5s::H5S_SEL_ALL => RegionKind::All,
        _ => RegionKind::None,
    };
    Ok(Region { kind, rank, coordinates })
}

fn coordinate_count(items: u64, each: usize) -> Result<usize> {
    Ok(super::heap::checked_size(items as usize, each * 8)? / 8)
}

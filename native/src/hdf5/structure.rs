//! Changes to what a file holds: groups, links, copies, extents.

use hdf5_metno_sys::h5p::{self, H5P_DEFAULT};
use hdf5_metno_sys::{h5a, h5d, h5g, h5l, h5o, h5t};
use serde::Deserialize;

use super::creation::NewDataset;
use super::file::File;
use super::handle::{Handle, open};
use super::library::call;
use super::name::Name;
use crate::error::Result;

unsafe extern "C" {
    /// The sys crate lacks it.
    fn H5Fincrement_filesize(file: i64, increment: u64) -> i32;
}

/// `main/engine/hdf5/change.ts` has the same shape, and says what each does.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Change {
    CreateGroup { ordered: bool },
    CreateDataset(Box<NewDataset>),
    HardLink { target: Name },
    SoftLink { target: Name },
    ExternalLink { file: Name, target: Name },
    Unlink,
    Move { to: Name },
    Resize { shape: Vec<u64> },
    CopyAttributes { from: Name },
    DeleteAttribute { name: Name },
    RenameAttribute { name: Name, to: Name },
    ClaimWholeFile,
}

pub(super) const ORDERED: u32 = h5p::H5P_CRT_ORDER_TRACKED | h5p::H5P_CRT_ORDER_INDEXED;

/// Declaring UTF-8 moves an old group to a newer format, so it is done only where it matters.
pub(super) fn link_creation(path: &Name) -> Result<Handle> {
    let creation = open!(h5p::H5Pcreate(*h5p::H5P_CLS_LINK_CREATE))?;
    let name = path.bytes().rsplit(|&byte| byte == b'/').next().unwrap_or_default();
    if !name.is_ascii() {
        call!(h5p::H5Pset_char_encoding(creation.id(), h5t::H5T_CSET_UTF8))?;
    }
    Ok(creation)
}

/// Without times, the same edit gives the same bytes.
pub(super) fn object_creation(class: i64, ordered: bool) -> Result<Handle> {
    let creation = open!(h5p::H5Pcreate(class))?;
    call!(h5p::H5Pset_obj_track_times(creation.id(), 0))?;
    if ordered {
        call!(h5p::H5Pset_attr_creation_order(creation.id(), ORDERED))?;
    }
    Ok(creation)
}

impl File {
    pub fn change(&self, path: &Name, change: &Change) -> Result<()> {
        self.forget()?;
        let (file, name, access) = (self.id(), path.as_ptr(), self.links.id());
        let link = link_creation(path)?;

        match change {
            Change::CreateGroup { ordered } => return self.create_group(path, *ordered),
            Change::CreateDataset(dataset) => return self.create_dataset(path, dataset),
            Change::CopyAttributes { from } => {
                let (from, to) = (self.object(from)?, self.object(path)?);
                return self.copy_attributes(self, &from, &to, &[]).map(drop);
            }
            Change::HardLink { target } => {
                call!(h5l::H5Lcreate_hard(file, target.as_ptr(), file, name, link.id(), access))
            }
            Change::SoftLink { target } => {
                call!(h5l::H5Lcreate_soft(target.as_ptr(), file, name, link.id(), access))
            }
            Change::ExternalLink { file: other, target } => {
                let (other, target) = (other.as_ptr(), target.as_ptr());
                call!(h5l::H5Lcreate_external(other, target, file, name, link.id(), access))
            }
            Change::Unlink => call!(h5l::H5Ldelete(file, name, access)),
            Change::Move { to } => {
                call!(h5l::H5Lmove(file, name, file, to.as_ptr(), link_creation(to)?.id(), access))
            }
            Change::Resize { shape } => return self.resize(path, shape),
            Change::DeleteAttribute { name } => {
                call!(h5a::H5Adelete(self.object(path)?.id(), name.as_ptr()))
            }
            Change::RenameAttribute { name, to } => {
                call!(h5a::H5Arename(self.object(path)?.id(), name.as_ptr(), to.as_ptr()))
            }
            Change::ClaimWholeFile => call!(H5Fincrement_filesize(file, 0)),
        }
        .map(drop)
    }

    /// References in the copy are left for the caller to set.
    pub fn copy_from(&self, source: &File, from: &Name, to: &Name) -> Result<()> {
        self.forget()?;
        let link = link_creation(to)?;
        call!(h5o::H5Ocopy(
            source.id(),
            from.as_ptr(),
            self.id(),
            to.as_ptr(),
            H5P_DEFAULT,
            link.id()
        ))
        .map(drop)
    }

    fn create_group(&self, path: &Name, ordered: bool) -> Result<()> {
        let creation = object_creation(*h5p::H5P_CLS_GROUP_CREATE, ordered)?;
        if ordered {
            call!(h5p::H5Pset_link_creation_order(creation.id(), ORDERED))?;
        }
        let link = link_creation(path)?;
        open!(h5g::H5Gcreate2(self.id(), path.as_ptr(), link.id(), creation.id(), H5P_DEFAULT))?
            .close()
    }

    fn resize(&self, path: &Name, shape: &[u64]) -> Result<()> {
        // HDF5 reads one size for each dimension that the dataset has.
        let mut sides = shape.to_vec();
        sides.resize(32, 0);
        call!(h5d::H5Dset_extent(self.dataset(path)?.id(), sides.as_ptr())).map(drop)
    }
}

//! Makes a file, and objects in it, like those of another file. Values are left to the caller.
//!
//! HDF5 lets no program set an object's times, so twins record none.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use hdf5_metno_sys::h5i::{self, hid_t};
use hdf5_metno_sys::h5p::{self, H5P_DEFAULT};
use hdf5_metno_sys::{h5d, h5f, h5g, h5o, h5t, h5z};
use serde::Deserialize;

use super::creation::NewFilter;
use super::datatype::DataType;
use super::file::{File, Mode};
use super::handle::{Handle, open};
use super::heap::Stored;
use super::library::call;
use super::name::Name;
use super::objects::{NativeInfo, address_of, creation_of};
use super::structure::object_creation;
use super::{filters, space, storage};
use crate::error::{Error, Result};
use crate::pages::{Disk, Layer, Snapshot};

unsafe extern "C" {
    /// The sys crate lacks it.
    fn H5Fset_libver_bounds(file: hid_t, low: h5f::H5F_libver_t, high: h5f::H5F_libver_t) -> i32;
}

/// `main/engine/hdf5/change.ts` has the same shape.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Differences {
    r#type: Option<DataType>,
    extent: Option<Extent>,
    chunks: Option<Vec<u64>>,
    filters: Option<Vec<NewFilter>>,
    fill: Option<Stored>,
    #[serde(default)]
    without_attributes: Vec<Name>,
    #[serde(default)]
    exists: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Extent {
    shape: Vec<u64>,
    max_shape: Vec<Option<u64>>,
}

struct TwinType {
    handle: Handle,
    /// Attributes with references, which nobody has been told of yet.
    left_empty: Vec<Name>,
}

/// Named types by their address in the other file. One is made when it is first used, which may
/// be before it gets a name, and some never get one.
#[derive(Default)]
pub struct TwinTypes(RefCell<HashMap<u64, TwinType>>);

impl TwinTypes {
    pub fn close(self) -> Result<()> {
        self.0.into_inner().into_values().try_for_each(|twin| match twin.left_empty.is_empty() {
            true => twin.handle.close(),
            false => Err(Error::new(
                "a named type that is used, but not copied by name, has references in an attribute",
            )),
        })
    }
}

impl File {
    /// An empty file of this one's format, whose root is like the group at `path`. The bytes of
    /// the user block are left to the caller.
    pub fn empty_twin(&self, path: &Name) -> Result<Layer> {
        let creation = open!(h5f::H5Fget_create_plist(self.id()))?;
        call!(h5p::H5Pset_obj_track_times(creation.id(), 0))?;
        let root = self.object(path)?;
        copy_orders(&root, &creation)?;

        let nothing = Snapshot::of(Arc::new(Disk::none()));
        Self::open_as(nothing, Mode::Create, Some(creation), self.format_of(&root)?)?.commit()
    }

    /// Gives the attributes that have references, which are still empty.
    pub fn create_twin(
        &self,
        path: &Name,
        source: &File,
        from: &Name,
        differences: &Differences,
    ) -> Result<Vec<Name>> {
        self.forget()?;
        let (file, name, original) = (self.id(), path.as_ptr(), source.object(from)?);
        let oldest = source.format_of(&original)?;
        call!(H5Fset_libver_bounds(file, oldest, h5f::H5F_LIBVER_LATEST))?;

        let link = open!(h5p::H5Pcreate(*h5p::H5P_CLS_LINK_CREATE))?;
        if !path.bytes().is_ascii() && (from.bytes() == b"/" || source.is_link_utf8(from)?) {
            call!(h5p::H5Pset_char_encoding(link.id(), h5t::H5T_CSET_UTF8))?;
        }

        let twin = match unsafe { h5i::H5Iget_type(original.id()) } {
            _ if differences.exists => self.object(path)?,
            h5i::H5I_GROUP => {
                let creation = object_creation(*h5p::H5P_CLS_GROUP_CREATE, false)?;
                copy_orders(&original, &creation)?;
                open!(h5g::H5Gcreate2(file, name, link.id(), creation.id(), H5P_DEFAULT))?
            }
            h5i::H5I_DATASET => self.twin_dataset(path, &link, source, &original, differences)?,
            _ => {
                let twin = self.twin_type(source, &original)?.unwrap_or(h5i::H5I_INVALID_HID);
                call!(h5o::H5Olink(twin, file, name, link.id(), self.links.id()))?;
                let mut types = self.types.0.borrow_mut();
                let known = types.get_mut(&address_of(&original)?);
                return Ok(known.map_or(Vec::new(), |twin| std::mem::take(&mut twin.left_empty)));
            }
        };

        copy_comment(&original, &twin)?;
        let left_empty =
            self.copy_attributes(source, &original, &twin, &differences.without_attributes)?;
        twin.close().map(|()| left_empty)
    }

    /// Where `datatype` is a named one. The id lasts as long as this file is open.
    pub(super) fn twin_type(&self, source: &File, datatype: &Handle) -> Result<Option<hid_t>> {
        if call!(h5t::H5Tcommitted(datatype.id()))? == 0 {
            return Ok(None);
        }
        let address = address_of(datatype)?;
        if let Some(known) = self.types.0.borrow().get(&address) {
            return Ok(Some(known.handle.id()));
        }

        let twin = open!(h5t::H5Tcopy(datatype.id()))?;
        let creation = object_creation(*h5p::H5P_CLS_DATATYPE_CREATE, false)?;
        copy_orders(datatype, &creation)?;
        call!(h5t::H5Tcommit_anon(self.id(), twin.id(), creation.id(), H5P_DEFAULT))?;
        copy_comment(datatype, &twin)?;

        // It is known before its attributes are copied, since they may be of this very type.
        let (id, handle) = (twin.id(), twin.share()?);
        self.types.0.borrow_mut().insert(address, TwinType { handle, left_empty: Vec::new() });
        let left_empty = self.copy_attributes(source, datatype, &twin, &[])?;
        self.types.0.borrow_mut().insert(address, TwinType { handle: twin, left_empty });
        Ok(Some(id))
    }

    fn twin_dataset(
        &self,
        path: &Name,
        link: &Handle,
        source: &File,
        original: &Handle,
        differences: &Differences,
    ) -> Result<Handle> {
        let (datatype, named) = match &differences.r#type {
            Some(datatype) => (datatype.create()?, None),
            None => {
                let datatype = open!(h5d::H5Dget_type(original.id()))?;
                let named = self.twin_type(source, &datatype)?;
                (datatype, named)
            }
        };
        let space = match &differences.extent {
            Some(Extent { shape, max_shape }) => space::growable(&Some(shape.clone()), max_shape)?,
            None => open!(h5d::H5Dget_space(original.id()))?,
        };

        let creation = creation_of(original)?;
        call!(h5p::H5Pset_obj_track_times(creation.id(), 0))?;
        if let Some(chunks) = &differences.chunks {
            call!(h5p::H5Pset_chunk(creation.id(), chunks.len() as i32, chunks.as_ptr()))?;
        }
        if let Some(filters) = &differences.filters {
            call!(h5p::H5Premove_filter(creation.id(), h5z::H5Z_FILTER_ALL))?;
            filters.iter().try_for_each(|filter| filter.add_to(&creation))?;
        }

        if let Some(fill) = &differences.fill {
            self.set_fill(&creation, &datatype, fill)?;
        }

        let filters = storage::filters(&creation)?;
        filters.iter().try_for_each(|filter| filters::admit(filter.id))?;
        // Chunks that are allocated at once would be written twice, and leave holes if they shrink.
        if !filters.is_empty() || differences.chunks.is_some() {
            call!(h5p::H5Pset_alloc_time(creation.id(), h5d::H5D_ALLOC_TIME_INCR))?;
        }

        open!(h5d::H5Dcreate2(
            self.id(),
            path.as_ptr(),
            named.unwrap_or(datatype.id()),
            space.id(),
            link.id(),
            creation.id(),
            H5P_DEFAULT
        ))
    }

    /// The oldest format of the library that whoever reads this object must know already.
    fn format_of(&self, object: &Handle) -> Result<h5f::H5F_libver_t> {
        // SAFETY: all zeros is a valid value of this plain C struct.
        let mut info: h5f::H5F_info2_t = unsafe { std::mem::zeroed() };
        call!(h5f::H5Fget_info2(self.id(), &mut info))?;
        let header = NativeInfo::of(object, h5o::H5O_NATIVE_INFO_HDR)?.version;

        Ok(match (info.super_.version, header) {
            (3.., _) => h5f::H5F_LIBVER_V110,
            (2, _) | (_, 2..) => h5f::H5F_LIBVER_V18,
            _ => h5f::H5F_LIBVER_EARLIEST,
        })
    }
}

/// A group's own list will not do for its twin: it names places in the old file.
fn copy_orders(original: &Handle, creation: &Handle) -> Result<()> {
    let (old, mut flags) = (creation_of(original)?, 0);
    call!(h5p::H5Pget_attr_creation_order(old.id(), &mut flags))?;
    call!(h5p::H5Pset_attr_creation_order(creation.id(), flags))?;

    if unsafe { h5i::H5Iget_type(original.id()) } == h5i::H5I_GROUP {
        call!(h5p::H5Pget_link_creation_order(old.id(), &mut flags))?;
        call!(h5p::H5Pset_link_creation_order(creation.id(), flags))?;
    }
    Ok(())
}

fn copy_comment(original: &Handle, twin: &Handle) -> Result<()> {
    let comment = Name::ask(|out, size| unsafe { h5o::H5Oget_comment(original.id(), out, size) })?;
    if comment.bytes().is_empty() {
        return Ok(());
    }
    #[allow(deprecated, reason = "old files have comments, and nothing else writes one")]
    call!(h5o::H5Oset_comment(twin.id(), comment.as_ptr())).map(drop)
}

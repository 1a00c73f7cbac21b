use std::{mem, ptr};

use hdf5_metno_sys::{h5d, h5g, h5i, h5o, h5p, h5t};
use serde::Serialize;

use super::datatype::DataType;
use super::file::File;
use super::handle::{Handle, open};
use super::library::call;
use super::name::Name;
use super::space::{self, Shape};
use super::storage::Storage;
use crate::error::{Error, Result};

/// What an object's header tells without opening it.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Header {
    kind: Kind,
    address: u64,
    attribute_count: u64,
    link_count: u32,
}

#[derive(Serialize, Clone, Copy)]
#[serde(rename_all = "camelCase")]
enum Kind {
    Group,
    Dataset,
    Datatype,
}

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub enum Content {
    Group { members: u64 },
    Dataset { r#type: DataType, shape: Shape, max_shape: Vec<Option<u64>>, storage: Storage },
    Datatype { r#type: DataType },
}

#[derive(Serialize)]
pub struct Description {
    #[serde(flatten)]
    header: Header,
    #[serde(flatten)]
    content: Content,
}

/// `H5O_native_info_t`, whose fields the crate keeps private.
#[repr(C)]
#[derive(Default)]
pub(super) struct NativeInfo {
    pub version: u32,
    counts_and_flags: [u32; 3],
    header_size: u64,
    header_parts: [u64; 3],
    pub messages_present: u64,
    messages_shared: u64,
    /// The index and the heap of its chunks or links, and those of its attributes.
    other_sizes: [u64; 4],
}

impl NativeInfo {
    pub fn of(object: &Handle, fields: u32) -> Result<Self> {
        let mut info = Self::default();
        call!(h5o::H5Oget_native_info(object.id(), (&raw mut info).cast(), fields)).map(|_| info)
    }
}

impl File {
    /// What the object takes besides its values and the variable parts of its attributes.
    pub fn metadata_size(&self, path: &Name) -> Result<u64> {
        let fields = h5o::H5O_NATIVE_INFO_HDR | h5o::H5O_NATIVE_INFO_META_SIZE;
        let info = NativeInfo::of(&self.object(path)?, fields)?;
        Ok(info.header_size + info.other_sizes.iter().sum::<u64>())
    }

    pub fn header(&self, path: &Name) -> Result<Header> {
        // SAFETY: all zeros is a valid value of this plain C struct.
        let mut info: h5o::H5O_info2_t = unsafe { mem::zeroed() };
        let fields = h5o::H5O_INFO_BASIC | h5o::H5O_INFO_NUM_ATTRS;
        call!(h5o::H5Oget_info_by_name3(
            self.id(),
            path.as_ptr(),
            &mut info,
            fields,
            self.links.id()
        ))?;

        let kind = match info.type_ {
            h5o::H5O_TYPE_GROUP => Kind::Group,
            h5o::H5O_TYPE_DATASET => Kind::Dataset,
            h5o::H5O_TYPE_NAMED_DATATYPE => Kind::Datatype,
            _ => return Err(Error::new("the object is of an unknown kind")),
        };
        Ok(Header {
            kind,
            address: address(&info.token),
            attribute_count: info.num_attrs,
            link_count: info.rc,
        })
    }

    pub fn describe(&self, path: &Name) -> Result<Description> {
        let header = self.header(path)?;

        let content = match header.kind {
            Kind::Group => Content::Group { members: self.member_count(path)? },
            Kind::Dataset => {
                let dataset = self.dataset_briefly(path)?;
                let storage = Storage::of(&dataset)?;
                let (shape, max_shape) = space::extent(&open!(h5d::H5Dget_space(dataset.id()))?)?;
                let datatype = DataType::of(&open!(h5d::H5Dget_type(dataset.id()))?)?;
                Content::Dataset { r#type: datatype, shape, max_shape, storage }
            }
            Kind::Datatype => Content::Datatype { r#type: DataType::of(&self.object(path)?)? },
        };
        Ok(Description { header, content })
    }

    /// Whether the object records the order in which its attributes were made.
    pub fn is_ordered(&self, path: &Name) -> Result<bool> {
        let (creation, mut flags) = (creation_of(&self.object(path)?)?, 0);
        call!(h5p::H5Pget_attr_creation_order(creation.id(), &mut flags))?;
        Ok(flags != 0)
    }

    /// The path of the named type that a dataset uses, if it uses one that has a path.
    pub fn named_type(&self, path: &Name) -> Result<Option<Name>> {
        let datatype = open!(h5d::H5Dget_type(self.dataset_briefly(path)?.id()))?;
        match call!(h5t::H5Tcommitted(datatype.id()))? {
            0 => Ok(None),
            _ => self.path_of(address_of(&datatype)?),
        }
    }
}

pub(super) fn creation_of(object: &Handle) -> Result<Handle> {
    match unsafe { h5i::H5Iget_type(object.id()) } {
        h5i::H5I_GROUP => open!(h5g::H5Gget_create_plist(object.id())),
        h5i::H5I_DATASET => open!(h5d::H5Dget_create_plist(object.id())),
        _ => open!(h5t::H5Tget_create_plist(object.id())),
    }
}

/// In a native HDF5 file, an object's token is its address, little-endian.
pub(super) fn address(token: &h5o::H5O_token_t) -> u64 {
    // SAFETY: a token is sixteen plain bytes.
    u64::from_le(unsafe { ptr::from_ref(token).cast::<u64>().read_unaligned() })
}

pub(super) fn address_of(object: &Handle) -> Result<u64> {
    // SAFETY: all zeros is a valid value of this plain C struct.
    let mut info: h5o::H5O_info2_t = unsafe { mem::zeroed() };
    call!(h5o::H5Oget_info3(object.id(), &mut info, h5o::H5O_INFO_BASIC))?;
    Ok(address(&info.token))
}

use std::ffi::{CStr, c_char, c_void};

use hdf5_metno_sys::{h5, h5g, h5i::hid_t, h5l, h5o, h5p};
use serde::Serialize;

use super::file::File;
use super::handle::open;
use super::library::call;
use super::name::Name;
use super::objects::NativeInfo;
use crate::error::Result;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Link {
    Hard,
    Soft {
        target: Name,
    },
    External {
        file: Name,
        target: Name,
    },
    /// A class of link that a program defined for itself.
    Custom {
        class: i32,
    },
}

/// `H5L_info2_t`. The crate's holds the class as a Rust enum, which a custom class would break.
#[repr(C)]
#[derive(Default)]
pub(super) struct LinkInfo {
    class: i32,
    has_order: bool,
    order: i64,
    charset: i32,
    /// A hard link's token, or the size of another link's value.
    pub token_or_size: [u64; 2],
}

const HARD: i32 = 0;
const SOFT: i32 = 1;
const EXTERNAL: i32 = 64;

/// The message in the header of a group of the old format.
const SYMBOL_TABLE: u64 = 1 << 0x11;
const BYTES_WORTH_KEEPING: usize = 1 << 16;

impl File {
    /// A group of the old format is walked to be counted, so its names are kept for their use.
    pub(super) fn member_count(&self, path: &Name) -> Result<u64> {
        let group = self.object(path)?;
        let header = NativeInfo::of(&group, h5o::H5O_NATIVE_INFO_HDR)?;

        if header.messages_present & SYMBOL_TABLE == 0 {
            // SAFETY: all zeros is a valid value of this plain C struct.
            let mut info: h5g::H5G_info_t = unsafe { std::mem::zeroed() };
            return call!(h5g::H5Gget_info(group.id(), &mut info)).map(|_| info.nlinks);
        }

        let (names, _) = self.member_names(path, false)?;
        let count = names.iter().filter(|&&byte| byte == 0).count();
        if names.len() > BYTES_WORTH_KEEPING {
            self.large_listing.replace(Some((path.clone(), names)));
        }
        Ok(count as u64)
    }

    /// The names in a group, each ended by a NUL: in creation order if that is asked for and
    /// recorded, which the flag tells, and otherwise in the order that is quickest to read.
    pub fn member_names(&self, path: &Name, by_creation: bool) -> Result<(Vec<u8>, bool)> {
        unsafe extern "C" fn note(
            _: hid_t,
            name: *const c_char,
            _: *const h5l::H5L_info2_t,
            names: *mut c_void,
        ) -> i32 {
            // SAFETY: HDF5 passes a C string, and `names` is the vector below.
            let (name, names) = unsafe { (CStr::from_ptr(name), &mut *names.cast::<Vec<u8>>()) };
            names.extend_from_slice(name.to_bytes_with_nul());
            0
        }

        if let Some((_, names)) = self.large_listing.borrow_mut().take_if(|(of, _)| of == path) {
            return Ok((names, false));
        }

        let group = self.object(path)?;
        let creation = open!(h5g::H5Gget_create_plist(group.id()))?;
        let mut flags = 0;
        call!(h5p::H5Pget_link_creation_order(creation.id(), &mut flags))?;

        let ordered = by_creation && flags & h5p::H5P_CRT_ORDER_TRACKED != 0;
        let (index, order) = match ordered {
            true => (h5::H5_INDEX_CRT_ORDER, h5::H5_ITER_INC),
            false => (h5::H5_INDEX_NAME, h5::H5_ITER_NATIVE),
        };

        let mut names: Vec<u8> = Vec::new();
        call!(h5l::H5Literate2(
            group.id(),
            index,
            order,
            &mut 0,
            Some(note),
            (&raw mut names).cast()
        ))?;
        Ok((names, ordered))
    }

    pub(super) fn is_link_utf8(&self, path: &Name) -> Result<bool> {
        let (mut info, access) = (LinkInfo::default(), self.links.id());
        call!(h5l::H5Lget_info2(self.id(), path.as_ptr(), (&raw mut info).cast(), access))?;
        Ok(info.charset == 1)
    }

    /// The last link of `path`, without following it. Its group must exist.
    pub fn link(&self, path: &Name) -> Result<Option<Link>> {
        let (file, access) = (self.id(), self.links.id());
        if call!(h5l::H5Lexists(file, path.as_ptr(), access))? == 0 {
            return Ok(None);
        }

        let mut info = LinkInfo::default();
        call!(h5l::H5Lget_info2(file, path.as_ptr(), (&raw mut info).cast(), access))?;
        let value = || {
            let mut value = vec![0u8; info.token_or_size[0] as usize + 1];
            call!(h5l::H5Lget_val(
                file,
                path.as_ptr(),
                value.as_mut_ptr().cast(),
                value.len(),
                access
            ))
            .map(|_| value)
        };

        Ok(Some(match info.class {
            HARD => Link::Hard,
            SOFT => Link::Soft { target: Name::until_nul(&value()?) },
            EXTERNAL => {
                // One byte of version and flags, then the file's name and the path in it.
                let value = value()?;
                let file = Name::until_nul(&value[1..]);
                let target =
                    Name::until_nul(value.get(file.bytes().len() + 2..).unwrap_or_default());
                Link::External { file, target }
            }
            class => Link::Custom { class },
        }))
    }
}

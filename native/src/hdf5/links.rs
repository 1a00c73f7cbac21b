use std::ffi::{CStr, c_char, c_void};

use hdf5_metno_sys::{h5, h5g, h5i::hid_t, h5l, h5p};
use serde::Serialize;

use super::file::File;
use super::handle::open;
use super::library::call;
use super::name::Name;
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
struct LinkInfo {
    class: i32,
    has_order: bool,
    order: i64,
    charset: i32,
    /// A hard link's token, or the size of another link's value.
    token_or_size: [u64; 2],
}

const HARD: i32 = 0;
const SOFT: i32 = 1;
const EXTERNAL: i32 = 64;

impl File {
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

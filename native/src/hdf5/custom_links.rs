//! Copies links of a class that a program defined for itself. HDF5 gives out the value of one, and
//! makes one, only while its class is registered.

use std::ffi::{c_char, c_void};

use hdf5_metno_sys::{h5i::hid_t, h5l};

use super::file::File;
use super::library::call;
use super::links::{Link, LinkInfo};
use super::name::Name;
use super::structure::link_creation;
use crate::error::{Error, Result};

type Text = *const c_char;

/// `H5L_class_t`. The crate holds a class as a Rust enum, here and in these functions.
#[repr(C)]
struct Class {
    version: i32,
    id: i32,
    unused: [usize; 4],
    traverse: extern "C" fn(Text, hid_t, *const u8, usize, hid_t, hid_t) -> hid_t,
    delete: usize,
    query: unsafe extern "C" fn(Text, *const u8, usize, *mut u8, usize) -> isize,
}

unsafe extern "C" {
    fn H5Lregister(class: *const Class) -> i32;
    fn H5Lunregister(id: i32) -> i32;
    fn H5Lcreate_ud(
        file: hid_t,
        name: Text,
        class: i32,
        value: *const c_void,
        size: usize,
        creation: hid_t,
        access: hid_t,
    ) -> i32;
}

/// A class whose links lead nowhere, for as long as this lives.
struct StandIn(i32);

impl StandIn {
    fn register(id: i32) -> Result<Self> {
        extern "C" fn traverse(
            _: Text,
            _: hid_t,
            _: *const u8,
            _: usize,
            _: hid_t,
            _: hid_t,
        ) -> hid_t {
            -1
        }
        unsafe extern "C" fn query(
            _: Text,
            value: *const u8,
            size: usize,
            out: *mut u8,
            room: usize,
        ) -> isize {
            if !out.is_null() && size > 0 {
                // SAFETY: HDF5 passes buffers of these sizes.
                unsafe { out.copy_from(value, size.min(room)) };
            }
            size as isize
        }

        let class = Class { version: 1, id, unused: [0; 4], traverse, delete: 0, query };
        call!(H5Lregister(&class)).map(|_| Self(id))
    }
}

impl Drop for StandIn {
    fn drop(&mut self) {
        // SAFETY: it takes no pointer.
        unsafe { H5Lunregister(self.0) };
    }
}

impl File {
    pub fn copy_custom_link(&self, path: &Name, source: &File, from: &Name) -> Result<()> {
        let Some(Link::Custom { class }) = source.link(from)? else {
            return Err(Error::new("the link is of no custom class"));
        };
        self.forget()?;
        let _known = StandIn::register(class)?;

        let (mut info, access) = (LinkInfo::default(), source.links.id());
        call!(h5l::H5Lget_info2(source.id(), from.as_ptr(), (&raw mut info).cast(), access))?;
        let mut value = vec![0u8; info.token_or_size[0] as usize];
        let (bytes, size) = (value.as_mut_ptr().cast(), value.len());
        call!(h5l::H5Lget_val(source.id(), from.as_ptr(), bytes, size, access))?;

        let (link, access) = (link_creation(path)?, self.links.id());
        call!(H5Lcreate_ud(self.id(), path.as_ptr(), class, bytes, size, link.id(), access))
            .map(drop)
    }
}

use std::ffi::{CStr, CString, c_char};
use std::ptr;

use hdf5_metno_sys::h5::H5free_memory;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::library::{call, last_error};
use crate::error::{Error, Result};

/// A name or path as HDF5 stores it: bytes in no certain encoding. In JSON, a character is a byte.
#[derive(Clone, Default, PartialEq)]
pub struct Name(CString);

impl Name {
    pub fn new(bytes: &[u8]) -> Result<Self> {
        CString::new(bytes).map(Self).map_err(|_| Error::new("a name cannot hold a NUL character"))
    }

    pub fn bytes(&self) -> &[u8] {
        self.0.as_bytes()
    }

    pub(super) fn as_ptr(&self) -> *const c_char {
        self.0.as_ptr()
    }

    /// # Safety
    /// `pointer` must be a C string.
    pub(super) unsafe fn copy(pointer: *const c_char) -> Self {
        Self(unsafe { CStr::from_ptr(pointer) }.to_owned())
    }

    /// # Safety
    /// `pointer` must be null, or a string that HDF5 allocated for the caller to free.
    pub(super) unsafe fn take(pointer: *mut c_char) -> Result<Self> {
        if pointer.is_null() {
            return Err(last_error());
        }
        let name = unsafe { Self::copy(pointer) };
        call!(H5free_memory(pointer.cast()))?;
        Ok(name)
    }

    /// For the functions that give a name's length when asked without a buffer.
    pub(super) fn ask(get: impl Fn(*mut c_char, usize) -> isize) -> Result<Self> {
        let length = call!(get(ptr::null_mut(), 0))? as usize;
        let mut buffer = vec![0u8; length + 1];
        call!(get(buffer.as_mut_ptr().cast(), buffer.len()))?;
        Ok(Self::until_nul(&buffer))
    }

    pub(super) fn until_nul(buffer: &[u8]) -> Self {
        Self(CStr::from_bytes_until_nul(buffer).unwrap_or_default().to_owned())
    }
}

impl Serialize for Name {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.bytes().iter().copied().map(char::from).collect::<String>())
    }
}

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let bytes: std::result::Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
        Self::new(&bytes.map_err(de::Error::custom)?)
            .map_err(|error| de::Error::custom(error.message))
    }
}

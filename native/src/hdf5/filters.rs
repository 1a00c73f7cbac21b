//! Hands the built-in filters to HDF5.

use std::ffi::{CStr, c_uint, c_void};
use std::panic::catch_unwind;
use std::{ptr, slice};

use hdf5_metno_sys::{h5, h5z};

use super::library::{call, push_error};
use crate::error::{Error, Result};
use crate::filters::{FILTERS, Filter};

unsafe extern "C" {
    /// The public `H5Zregister` refuses szip, whose id lies in the library's own range.
    fn H5Z_register(class: *const h5z::H5Z_class2_t) -> i32;
}

/// HDF5 does not tell a callback which filter it is, so each has a function of its own.
const CALLBACKS: [h5z::H5Z_func_t; FILTERS.len()] = [
    Some(callback::<0>),
    Some(callback::<1>),
    Some(callback::<2>),
    Some(callback::<3>),
    Some(callback::<4>),
    Some(callback::<5>),
    Some(callback::<6>),
    Some(callback::<7>),
    Some(callback::<8>),
    Some(callback::<9>),
];

fn class(id: i32, name: &'static CStr, filter: h5z::H5Z_func_t) -> h5z::H5Z_class2_t {
    h5z::H5Z_class2_t {
        version: h5z::H5Z_CLASS_T_VERS as i32,
        id,
        // Without it, HDF5 makes no dataset with the filter, not even for chunks as they are.
        encoder_present: 1,
        decoder_present: 1,
        name: name.as_ptr(),
        can_apply: None,
        set_local: None,
        filter,
    }
}

/// A filter that fails to register is reported as missing when a dataset needs it.
pub(super) fn register() {
    for (filter, callback) in FILTERS.iter().zip(CALLBACKS) {
        // SAFETY: HDF5 copies the class, and the name is static.
        unsafe { H5Z_register(&class(filter.id, filter.name, callback)) };
    }
}

/// HDF5's own, but for szip: deflate, shuffle, Fletcher-32, n-bit and scale-offset.
pub(super) fn is_built_in(id: i32) -> bool {
    matches!(id, 1 | 2 | 3 | 5 | 6) || FILTERS.iter().any(|filter| filter.id == id)
}

/// Lets HDF5 make a dataset with a filter that we lack, for chunks that are copied as they are.
pub(super) fn admit(id: i32) -> Result<()> {
    extern "C" fn refuse(
        _: c_uint,
        _: usize,
        _: *const c_uint,
        _: usize,
        _: *mut usize,
        _: *mut *mut c_void,
    ) -> usize {
        push_error(&"the filter is not built in");
        0
    }

    if is_built_in(id) {
        return Ok(());
    }
    call!(H5Z_register(&class(id, c"", Some(refuse)))).map(drop)
}

fn run(filter: &Filter, flags: c_uint, parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    match flags & h5z::H5Z_FLAG_REVERSE {
        0 => filter.encode_checked(parameters, input),
        _ => (filter.decode)(parameters, input),
    }
}

/// Replaces `*buffer` with the result, and gives its size, or 0 for a failure.
unsafe extern "C" fn callback<const POSITION: usize>(
    flags: c_uint,
    parameter_count: usize,
    parameters: *const c_uint,
    size: usize,
    buffer_size: *mut usize,
    buffer: *mut *mut c_void,
) -> usize {
    let filter = &FILTERS[POSITION];
    // SAFETY: HDF5 passes that many parameters, and a buffer that holds `size` bytes.
    let (parameters, input) = unsafe {
        let some = !parameters.is_null();
        let parameters =
            if some { slice::from_raw_parts(parameters, parameter_count) } else { &[] };
        (parameters, slice::from_raw_parts((*buffer).cast::<u8>(), size))
    };

    let outcome = catch_unwind(|| run(filter, flags, parameters, input));
    let output = match outcome.unwrap_or_else(|_| Err(Error::new("the chunk is damaged"))) {
        Ok(output) => output,
        Err(error) => {
            push_error(&format!("{}: {}", filter.name.to_string_lossy(), error.message));
            return 0;
        }
    };

    // SAFETY: the new buffer is as long as the output, and the old one is no longer borrowed.
    unsafe {
        let fresh = h5::H5allocate_memory(output.len(), 0);
        if fresh.is_null() {
            return 0;
        }
        ptr::copy_nonoverlapping(output.as_ptr(), fresh.cast(), output.len());
        h5::H5free_memory(*buffer);
        (*buffer, *buffer_size) = (fresh, output.len());
    }
    output.len()
}

//! Hands the built-in filters to HDF5.

use std::ffi::{c_uint, c_void};
use std::panic::catch_unwind;
use std::{ptr, slice};

use hdf5_metno_sys::{h5, h5z};

use super::library::push_error;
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

/// A filter that fails to register is reported as missing when a dataset needs it.
pub(super) fn register() {
    for (filter, callback) in FILTERS.iter().zip(CALLBACKS) {
        let class = h5z::H5Z_class2_t {
            version: h5z::H5Z_CLASS_T_VERS as i32,
            id: filter.id,
            encoder_present: filter.encode.is_some().into(),
            decoder_present: 1,
            name: filter.name.as_ptr(),
            can_apply: None,
            set_local: None,
            filter: callback,
        };
        // SAFETY: HDF5 copies the class, and the name is static.
        unsafe { H5Z_register(&class) };
    }
}

fn run(filter: &Filter, flags: c_uint, parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    if flags & h5z::H5Z_FLAG_REVERSE != 0 {
        return (filter.decode)(parameters, input);
    }

    let encode = filter.encode.ok_or_else(|| Error::new("it is built in for reading only"))?;
    let encoded = encode(parameters, input)?;
    // A chunk holds many values besides the edited one, and the file may be their only copy.
    if (filter.decode)(parameters, &encoded)? != input {
        return Err(Error::new("the chunk would not read back as it was written"));
    }
    Ok(encoded)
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

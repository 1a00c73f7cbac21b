//! The one lock around HDF5, its set-up, and the translation of its error stack.

use std::ffi::{CStr, c_char, c_uint, c_void};
use std::ptr;
use std::sync::Once;

use hdf5_metno_sys::{h5, h5e, h5i::hid_t};
use parking_lot::ReentrantMutex;

use crate::error::{Error, Result};

static LOCK: ReentrantMutex<()> = ReentrantMutex::new(());
static SET_UP: Once = Once::new();

unsafe extern "C" {
    /// The sys crate declares the mask as a pointer.
    fn H5PLset_loading_state(mask: c_uint) -> i32;

    #[cfg_attr(windows, link_name = "_putenv")]
    fn putenv(setting: *const c_char) -> i32;
}

pub fn locked<T>(work: impl FnOnce() -> T) -> T {
    let _guard = LOCK.lock();

    // SAFETY: the lock is held, and the one pointer is to a static string.
    SET_UP.call_once(|| unsafe {
        // External storage lies beside its file, not in the working directory. An access property
        // will not do: HDF5 ignores it when it follows a reference, and then refuses the mismatch.
        putenv(c"HDF5_EXTFILE_PREFIX=${ORIGIN}".as_ptr());
        // At exit, the library would flush files through a driver whose state may be gone.
        h5::H5dont_atexit();
        h5::H5open();
        h5e::H5Eset_auto2(h5e::H5E_DEFAULT, None, ptr::null_mut());
        // Only built-in filters run: a file must not be able to make us load code.
        H5PLset_loading_state(0);
        super::filters::register();
    });
    work()
}

pub fn version() -> String {
    let (mut major, mut minor, mut release) = (0, 0, 0);
    // SAFETY: all three pointers are to live integers.
    unsafe { h5::H5get_libversion(&mut major, &mut minor, &mut release) };
    format!("{major}.{minor}.{release}")
}

/// Calls an HDF5 function whose negative result means failure.
///
/// The caller vouches for the arguments, as with any `unsafe` call: pointers must be valid for
/// the sizes that the function's documentation gives. Ids are safe, as HDF5 checks them.
macro_rules! call {
    ($call:expr) => {{
        #[allow(unused_unsafe)]
        let result = unsafe { $call };
        if result < 0 { Err($crate::hdf5::library::last_error()) } else { Ok(result) }
    }};
}
pub(super) use call;

/// Takes the error stack of the call that just failed. Its deepest entry names the cause.
pub(super) fn last_error() -> Error {
    unsafe extern "C" fn collect(
        _: c_uint,
        entry: *const h5e::H5E_error2_t,
        out: *mut c_void,
    ) -> i32 {
        // SAFETY: HDF5 passes a live entry, and `out` is the vector below.
        let (entry, out) = unsafe { (&*entry, &mut *out.cast::<Vec<(String, String)>>()) };
        out.push(unsafe { (text(entry.func_name), text(entry.desc)) });
        0
    }

    let mut entries: Vec<(String, String)> = Vec::new();
    // SAFETY: `entries` outlives the walk.
    unsafe {
        h5e::H5Ewalk2(
            h5e::H5E_DEFAULT,
            h5e::H5E_WALK_DOWNWARD,
            Some(collect),
            (&raw mut entries).cast(),
        );
        h5e::H5Eclear2(h5e::H5E_DEFAULT);
    }

    Error {
        message: entries.last().map_or("HDF5 gave no reason", |(_, cause)| cause).to_owned(),
        stack: entries.iter().map(|(function, cause)| format!("{function}: {cause}")).collect(),
    }
}

/// Puts a cause on the error stack, from inside a callback that is about to fail.
pub(super) fn push_error(cause: &dyn std::fmt::Display) {
    let cause = format!("{cause}\0");
    // SAFETY: all strings end in NUL, and the format takes exactly one.
    unsafe {
        let (class, major, minor): (hid_t, hid_t, hid_t) =
            (*h5e::H5E_ERR_CLS, *h5e::H5E_IO, *h5e::H5E_READERROR);
        let place = c"h5desk".as_ptr();
        h5e::H5Epush2(
            h5e::H5E_DEFAULT,
            place,
            place,
            0,
            class,
            major,
            minor,
            c"%s".as_ptr(),
            cause.as_ptr(),
        );
    }
}

/// For the few functions that report failure with a zero.
pub(super) fn nonzero(result: usize) -> Result<usize> {
    if result == 0 { Err(last_error()) } else { Ok(result) }
}

unsafe fn text(pointer: *const c_char) -> String {
    if pointer.is_null() {
        return String::new();
    }
    // SAFETY: the caller passes a C string.
    unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into_owned()
}

//! The copy-on-write core driver: an HDF5 virtual file driver whose storage is a [`Draft`].
//!
//! In every callback, `file` is a pointer that `open` returned and `close` has not yet freed,
//! and buffers are as long as HDF5 says. That is what makes the dereferences here sound.

mod class;

use std::ffi::{CStr, c_char, c_int, c_uint, c_ulong, c_void};
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::{io, ptr, slice};

use hdf5_metno_sys::{h5f, h5i::hid_t, h5p};
use parking_lot::Mutex;

use super::handle::Handle;
use super::library::{call, push_error};
use crate::error::Result;
use crate::pages::{Disk, Draft, Snapshot};
use class::{Class, Header};

/// The bytes behind one HDF5 file handle.
pub type Image = Arc<Mutex<Draft>>;

/// The name that our own opens give HDF5 is the file's real path, since HDF5 looks for the
/// sources of virtual datasets beside it.
#[repr(C)]
struct DriverFile {
    header: Header,
    image: Image,
    end_of_allocation: u64,
    writable: bool,
}

/// Makes opens through `access` read and write `image`.
pub fn attach(access: &Handle, image: &Image) -> Result<()> {
    static DRIVER: OnceLock<hid_t> = OnceLock::new();

    let driver = *DRIVER.get_or_init(register);
    call!(h5p::H5Pset_driver(access.id(), driver, ptr::from_ref(image).cast())).map(drop)
}

fn register() -> hid_t {
    let class = Class::<DriverFile> {
        version: 1,
        // 256 to 511 are set aside for drivers that are not registered with the HDF Group.
        value: 384,
        name: c"h5desk".as_ptr(),
        maxaddr: i64::MAX as u64,
        close_degree: class::CLOSE_WEAK,
        terminate_and_superblock: [0; 4],
        fapl_size: size_of::<Image>(),
        fapl_get,
        fapl_copy,
        fapl_free,
        dxpl: [0; 3],
        open,
        close,
        cmp,
        query,
        type_map_alloc_free: [0; 3],
        get_eoa,
        set_eoa,
        get_eof,
        get_handle: 0,
        read,
        write,
        vector_selection_flush: [0; 5],
        truncate,
        lock_unlock_del_ctl: [0; 4],
        free_list_map: class::FREE_LISTS,
    };
    // SAFETY: the struct has the header's layout, and HDF5 copies it.
    unsafe { class::H5FDregister((&raw const class).cast()) }
}

fn status(outcome: io::Result<()>) -> c_int {
    outcome.inspect_err(|error| push_error(error)).map_or(-1, |()| 0)
}

unsafe extern "C" fn fapl_get(file: *mut DriverFile) -> *mut c_void {
    unsafe { fapl_copy((&raw const (*file).image).cast()) }
}

unsafe extern "C" fn fapl_copy(image: *const c_void) -> *mut c_void {
    Box::into_raw(Box::new(unsafe { &*image.cast::<Image>() }.clone())).cast()
}

unsafe extern "C" fn fapl_free(image: *mut c_void) -> c_int {
    drop(unsafe { Box::from_raw(image.cast::<Image>()) });
    0
}

/// HDF5 opens the sources of a virtual dataset with the access list of the file that holds it.
/// They are read from disk as they are, and can never be written.
fn image_for(path: &Path, pinned: &Image, writable: bool) -> io::Result<Image> {
    let draft = pinned.lock();
    let own = draft.content().disk();
    if path == own.path() {
        return Ok(pinned.clone());
    }
    if own.remote().is_some() {
        return Err(io::Error::other("a remote file may not lead to another file"));
    }
    if cfg!(windows) && path.to_string_lossy().replace('/', "\\").starts_with(r"\\") {
        return Err(io::Error::other("a file may not lead to a network path"));
    }

    let other = Disk::open(path)?;
    if other.is_same_file(own) {
        return Ok(pinned.clone());
    }
    if writable {
        return Err(io::Error::other("the data lies in another file"));
    }
    Ok(Arc::new(Mutex::new(Draft::new(Snapshot::of(Arc::new(other))))))
}

unsafe extern "C" fn open(
    name: *const c_char,
    flags: c_uint,
    access: hid_t,
    _: u64,
) -> *mut DriverFile {
    let name = unsafe { CStr::from_ptr(name) }.to_string_lossy();
    let Some(pinned) = (unsafe { h5p::H5Pget_driver_info(access).cast::<Image>().as_ref() }) else {
        return ptr::null_mut();
    };

    let writable = flags & h5f::H5F_ACC_RDWR != 0;
    match image_for(Path::new(&*name), pinned, writable) {
        Ok(image) => {
            let header = Header::default();
            Box::into_raw(Box::new(DriverFile { header, image, end_of_allocation: 0, writable }))
        }
        Err(error) => {
            push_error(&error);
            ptr::null_mut()
        }
    }
}

unsafe extern "C" fn close(file: *mut DriverFile) -> c_int {
    drop(unsafe { Box::from_raw(file) });
    0
}

/// Two snapshots of one file are two files, so a transaction can open while readers are at work.
unsafe extern "C" fn cmp(a: *const DriverFile, b: *const DriverFile) -> c_int {
    unsafe { Arc::as_ptr(&(*a).image).cmp(&Arc::as_ptr(&(*b).image)) as c_int }
}

unsafe extern "C" fn query(_: *const DriverFile, flags: *mut c_ulong) -> c_int {
    use class::*;

    if let Some(flags) = unsafe { flags.as_mut() } {
        *flags = AGGREGATE_METADATA | ACCUMULATE_METADATA | DATA_SIEVE | AGGREGATE_SMALL_DATA;
        *flags |= SUPPORTS_SWMR | DEFAULT_COMPATIBLE;
    }
    0
}

unsafe extern "C" fn get_eoa(file: *const DriverFile, _: c_int) -> u64 {
    unsafe { (*file).end_of_allocation }
}

unsafe extern "C" fn set_eoa(file: *mut DriverFile, _: c_int, address: u64) -> c_int {
    unsafe { (*file).end_of_allocation = address };
    0
}

unsafe extern "C" fn get_eof(file: *const DriverFile, _: c_int) -> u64 {
    unsafe { &*file }.image.lock().content().length()
}

unsafe extern "C" fn read(
    file: *mut DriverFile,
    _: c_int,
    _: hid_t,
    at: u64,
    size: usize,
    out: *mut c_void,
) -> c_int {
    if size == 0 {
        return 0;
    }
    let (file, out) = unsafe { (&*file, slice::from_raw_parts_mut(out.cast(), size)) };
    status(file.image.lock().content().read(at, out))
}

unsafe extern "C" fn write(
    file: *mut DriverFile,
    _: c_int,
    _: hid_t,
    at: u64,
    size: usize,
    bytes: *const c_void,
) -> c_int {
    if size == 0 {
        return 0;
    }
    let (file, bytes) = unsafe { (&*file, slice::from_raw_parts(bytes.cast(), size)) };
    if !file.writable {
        return status(Err(io::Error::other("the file is open for reading only")));
    }
    status(file.image.lock().write(at, bytes))
}

unsafe extern "C" fn truncate(file: *mut DriverFile, _: hid_t, _: bool) -> c_int {
    let file = unsafe { &*file };
    if file.writable { status(file.image.lock().resize(file.end_of_allocation)) } else { 0 }
}

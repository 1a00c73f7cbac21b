//! The driver structs of `H5FDdevelop.h`, class version 1. The sys crate's are out of date.

use std::ffi::{c_char, c_int, c_uint, c_ulong, c_void};

use hdf5_metno_sys::h5i::hid_t;

/// `H5FD_t`: the fields that HDF5 keeps at the start of every open file, and fills in itself.
#[repr(C)]
#[derive(Default)]
pub struct Header {
    driver_id: hid_t,
    class: usize,
    fileno: c_ulong,
    access_flags: c_uint,
    feature_flags: c_ulong,
    maxaddr: u64,
    base_addr: u64,
    threshold: u64,
    alignment: u64,
    paged_aggr: bool,
}

/// A callback that this driver leaves to HDF5's default.
type Unused = usize;

/// `H5FD_class_t`.
#[repr(C)]
pub struct Class<File> {
    pub version: c_uint,
    pub value: c_int,
    pub name: *const c_char,
    pub maxaddr: u64,
    pub close_degree: c_int,
    pub terminate_and_superblock: [Unused; 4],
    pub fapl_size: usize,
    pub fapl_get: unsafe extern "C" fn(*mut File) -> *mut c_void,
    pub fapl_copy: unsafe extern "C" fn(*const c_void) -> *mut c_void,
    pub fapl_free: unsafe extern "C" fn(*mut c_void) -> c_int,
    pub dxpl: [Unused; 3],
    pub open: unsafe extern "C" fn(*const c_char, c_uint, hid_t, u64) -> *mut File,
    pub close: unsafe extern "C" fn(*mut File) -> c_int,
    pub cmp: unsafe extern "C" fn(*const File, *const File) -> c_int,
    pub query: unsafe extern "C" fn(*const File, *mut c_ulong) -> c_int,
    pub type_map_alloc_free: [Unused; 3],
    pub get_eoa: unsafe extern "C" fn(*const File, c_int) -> u64,
    pub set_eoa: unsafe extern "C" fn(*mut File, c_int, u64) -> c_int,
    pub get_eof: unsafe extern "C" fn(*const File, c_int) -> u64,
    pub get_handle: Unused,
    pub read: unsafe extern "C" fn(*mut File, c_int, hid_t, u64, usize, *mut c_void) -> c_int,
    pub write: unsafe extern "C" fn(*mut File, c_int, hid_t, u64, usize, *const c_void) -> c_int,
    pub vector_selection_flush: [Unused; 5],
    pub truncate: unsafe extern "C" fn(*mut File, hid_t, bool) -> c_int,
    pub lock_unlock_del_ctl: [Unused; 4],
    pub free_list_map: [c_int; 7],
}

pub const CLOSE_WEAK: c_int = 1;

/// `H5FD_FLMAP_DICHOTOMY`, as the stock driver has it: metadata apart from raw data.
pub const FREE_LISTS: [c_int; 7] = [1, 1, 1, 3, 3, 1, 1];

pub const AGGREGATE_METADATA: c_ulong = 0x01;
pub const ACCUMULATE_METADATA: c_ulong = 0x06;
pub const DATA_SIEVE: c_ulong = 0x08;
pub const AGGREGATE_SMALL_DATA: c_ulong = 0x10;
pub const SUPPORTS_SWMR: c_ulong = 0x1000;
pub const DEFAULT_COMPATIBLE: c_ulong = 0x8000;

unsafe extern "C" {
    pub fn H5FDregister(class: *const c_void) -> hid_t;
}

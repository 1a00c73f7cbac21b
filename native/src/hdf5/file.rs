use std::cell::RefCell;
use std::ffi::{c_char, c_uint, c_void};
use std::ptr;
use std::sync::Arc;

use hdf5_metno_sys::{h5ac, h5f, h5i::hid_t, h5o, h5p};
use parking_lot::Mutex;

use super::dataset_cache::DatasetCache;
use super::driver::{self, Image};
use super::handle::{Handle, open};
use super::library::{call, push_error};
use super::name::Name;
use super::references::PathIndex;
use crate::error::{Error, Result};
use crate::pages::{Draft, Layer, Snapshot};

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Read,
    /// Reads a file that is marked as open for writing, by a SWMR writer or any other.
    ReadInUse,
    /// A transaction, which `commit` ends.
    Write,
}

/// An HDF5 file, pinned to one snapshot.
pub struct File {
    pub(super) datasets: RefCell<DatasetCache>,
    pub(super) paths: PathIndex,
    /// Access that never leaves this file through a link.
    pub(super) links: Handle,
    handle: Handle,
    image: Image,
}

impl File {
    pub fn open(snapshot: Snapshot, mode: Mode) -> Result<Self> {
        let path = Name::new(snapshot.disk().path().to_string_lossy().as_bytes())?;
        let image = Arc::new(Mutex::new(Draft::new(snapshot)));

        let access = open!(h5p::H5Pcreate(*h5p::H5P_CLS_FILE_ACCESS))?;
        driver::attach(&access, &image)?;
        enlarge_metadata_cache(&access)?;
        // HDF5 2 writes the 1.8 format by default. We write the oldest that can hold an object.
        call!(h5p::H5Pset_libver_bounds(
            access.id(),
            h5f::H5F_LIBVER_EARLIEST,
            h5f::H5F_LIBVER_LATEST
        ))?;

        let flags = match mode {
            Mode::Read => h5f::H5F_ACC_RDONLY,
            Mode::Write => h5f::H5F_ACC_RDWR,
            Mode::ReadInUse => {
                overlook_writer(&access)?;
                h5f::H5F_ACC_RDONLY | h5f::H5F_ACC_SWMR_READ
            }
        };

        Ok(Self {
            handle: open!(h5f::H5Fopen(path.as_ptr(), flags, access.id()))?,
            datasets: RefCell::default(),
            paths: PathIndex::default(),
            links: object_access()?,
            image,
        })
    }

    /// Closes the file, and gives what was written. The layer is thus a cleanly closed file.
    pub fn commit(self) -> Result<Layer> {
        let Self { datasets, handle, image, .. } = self;
        datasets.into_inner().close()?;

        // With an object still open, HDF5 would put off the close, and the flush with it.
        if call!(h5f::H5Fget_obj_count(handle.id(), h5f::H5F_OBJ_ALL))? != 1 {
            return Err(Error::new("an object is still open at the end of a transaction"));
        }
        handle.close()?;

        Ok(image.lock().to_layer()?)
    }

    pub(super) fn id(&self) -> hid_t {
        self.handle.id()
    }

    pub(super) fn object(&self, path: &Name) -> Result<Handle> {
        open!(h5o::H5Oopen(self.id(), path.as_ptr(), self.links.id()))
    }
}

/// A dataset access list, which serves as a link access list too. It refuses external links,
/// which the engine follows itself.
pub(super) fn object_access() -> Result<Handle> {
    type Text = *const c_char;
    extern "C" fn refuse(
        _: Text,
        _: Text,
        _: Text,
        _: Text,
        _: *mut c_uint,
        _: hid_t,
        _: *mut c_void,
    ) -> i32 {
        push_error(&"the path leads into another file");
        -1
    }

    let access = open!(h5p::H5Pcreate(*h5p::H5P_CLS_DATASET_ACCESS))?;
    call!(h5p::H5Pset_elink_cb(access.id(), Some(refuse), ptr::null_mut()))?;
    Ok(access)
}

fn overlook_writer(access: &Handle) -> Result<()> {
    // The property that `h5clear` sets. On a read-only open it acts in memory alone.
    let mut clear = true;
    call!(h5p::H5Pset(access.id(), c"clear_status_flags".as_ptr(), (&raw mut clear).cast()))?;

    // A torn checksum is retried with growing pauses; the default of 100 tries takes over a minute.
    call!(h5p::H5Pset_metadata_read_attempts(access.id(), 20)).map(drop)
}

/// A large group is walked once to count it and once to list it. It should be read only once.
fn enlarge_metadata_cache(access: &Handle) -> Result<()> {
    // SAFETY: all zeros is a valid value of this plain C struct.
    let mut settings: h5ac::H5AC_cache_config_t = unsafe { std::mem::zeroed() };
    settings.version = h5ac::H5AC__CURR_CACHE_CONFIG_VERSION as i32;
    call!(h5p::H5Pget_mdc_config(access.id(), &mut settings))?;
    (settings.initial_size, settings.min_size) = (16 << 20, 16 << 20);
    call!(h5p::H5Pset_mdc_config(access.id(), &settings)).map(drop)
}

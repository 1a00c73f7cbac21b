use std::cell::RefCell;
use std::ffi::{CStr, c_char, c_uint, c_void};
use std::ptr;
use std::sync::Arc;

use hdf5_metno_sys::{h5f, h5i::hid_t, h5o, h5p};
use parking_lot::Mutex;

use super::dataset_cache::DatasetCache;
use super::driver::{self, Image};
use super::handle::{Handle, open};
use super::library::{call, push_error};
use super::name::Name;
use super::references::PathIndex;
use super::structure::object_creation;
use super::twins::TwinTypes;
use crate::error::{Error, Result};
use crate::pages::{Draft, Layer, Snapshot};

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Read,
    /// Reads a file that is marked as open for writing, by a SWMR writer or any other.
    ReadInUse,
    /// A transaction, which `commit` ends.
    Write,
    /// A transaction on a file that a crashed writer left marked as open.
    Repair,
    /// A transaction that makes an empty file.
    Create,
    /// Writes straight to the file on disk, which is new and not yet in its place.
    Through,
}

/// An HDF5 file, pinned to one snapshot.
pub struct File {
    pub(super) datasets: RefCell<DatasetCache>,
    pub(super) paths: PathIndex,
    pub(super) types: TwinTypes,
    /// The names of the last large group that had to be listed to be counted.
    pub(super) large_listing: RefCell<Option<(Name, Vec<u8>)>>,
    /// Access that never leaves this file through a link.
    pub(super) links: Handle,
    handle: Handle,
    image: Image,
}

impl File {
    pub fn open(snapshot: Snapshot, mode: Mode) -> Result<Self> {
        // A root that records the order of its attributes has room for large ones.
        let plain = || object_creation(*h5p::H5P_CLS_FILE_CREATE, true);
        let creation = (mode == Mode::Create).then(plain).transpose()?;
        Self::open_as(snapshot, mode, creation, h5f::H5F_LIBVER_EARLIEST)
    }

    /// With `creation`, the file is made. `oldest` is the oldest format to write.
    pub(super) fn open_as(
        snapshot: Snapshot,
        mode: Mode,
        creation: Option<Handle>,
        oldest: h5f::H5F_libver_t,
    ) -> Result<Self> {
        let path = Name::new(snapshot.disk().path().to_string_lossy().as_bytes())?;
        let draft = match mode {
            Mode::Through => Draft::through(snapshot)?,
            _ => Draft::new(snapshot),
        };
        let image = Arc::new(Mutex::new(draft));

        let access = open!(h5p::H5Pcreate(*h5p::H5P_CLS_FILE_ACCESS))?;
        driver::attach(&access, &image)?;
        // HDF5 2 writes the 1.8 format by default. We write the oldest that can hold an object.
        call!(h5p::H5Pset_libver_bounds(access.id(), oldest, h5f::H5F_LIBVER_LATEST))?;

        let flags = match mode {
            Mode::Read => h5f::H5F_ACC_RDONLY,
            Mode::Write | Mode::Through => h5f::H5F_ACC_RDWR,
            Mode::Create => h5f::H5F_ACC_TRUNC,
            Mode::Repair => {
                set_flag(&access, c"clear_status_flags")?;
                set_flag(&access, c"skip_eof_check")?;
                h5f::H5F_ACC_RDWR
            }
            Mode::ReadInUse => {
                overlook_writer(&access)?;
                h5f::H5F_ACC_RDONLY | h5f::H5F_ACC_SWMR_READ
            }
        };

        let handle = match creation {
            Some(made) => open!(h5f::H5Fcreate(path.as_ptr(), flags, made.id(), access.id()))?,
            None => open!(h5f::H5Fopen(path.as_ptr(), flags, access.id()))?,
        };

        Ok(Self {
            handle,
            large_listing: RefCell::default(),
            datasets: RefCell::default(),
            paths: PathIndex::default(),
            types: TwinTypes::default(),
            links: object_access()?,
            image,
        })
    }

    /// Closes the file, and gives what was written. The layer is thus a cleanly closed file.
    pub fn commit(self) -> Result<Layer> {
        let Self { datasets, types, handle, image, .. } = self;
        types.close()?;
        datasets.into_inner().close()?;

        // With an object still open, HDF5 would put off the close, and the flush with it.
        if call!(h5f::H5Fget_obj_count(handle.id(), h5f::H5F_OBJ_ALL))? != 1 {
            return Err(Error::new("an object is still open at the end of a transaction"));
        }
        handle.close()?;

        Ok(image.lock().to_layer()?)
    }

    /// Fails once a write to the file on disk has.
    pub fn check(&self) -> Result<()> {
        Ok(self.image.lock().check()?)
    }

    /// The space that has been given up since the file was opened, and not used again.
    pub fn free_space(&self) -> Result<u64> {
        call!(h5f::H5Fget_freespace(self.id())).map(|bytes| bytes as u64)
    }

    /// Before a change of structure, which may put another object at any path.
    pub(super) fn forget(&self) -> Result<()> {
        self.paths.forget();
        self.large_listing.take();
        self.datasets.borrow_mut().close()
    }

    /// Of a file that is open for reading. A transaction's bytes are not whole before its end.
    pub(super) fn snapshot(&self) -> Snapshot {
        self.image.lock().content().clone()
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

/// The properties that `h5clear` sets, which have no function of their own.
fn set_flag(access: &Handle, name: &CStr) -> Result<()> {
    let mut on = true;
    call!(h5p::H5Pset(access.id(), name.as_ptr(), (&raw mut on).cast())).map(drop)
}

fn overlook_writer(access: &Handle) -> Result<()> {
    // On a read-only open this acts in memory alone.
    set_flag(access, c"clear_status_flags")?;

    // A torn checksum is retried with growing pauses; the default of 100 tries takes over a minute.
    call!(h5p::H5Pset_metadata_read_attempts(access.id(), 20)).map(drop)
}

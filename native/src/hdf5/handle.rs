use hdf5_metno_sys::h5i::{H5Idec_ref, H5Iinc_ref, hid_t};

use super::library::{last_error, locked};
use crate::error::Result;

/// An HDF5 id of any kind, closed on drop.
pub struct Handle(hid_t);

impl Handle {
    /// Takes the result of a call that opens or creates something.
    pub fn new(id: hid_t) -> Result<Self> {
        if id < 0 { Err(last_error()) } else { Ok(Self(id)) }
    }

    pub fn id(&self) -> hid_t {
        self.0
    }

    /// A second owner of the same id.
    pub fn share(&self) -> Result<Self> {
        super::library::call!(H5Iinc_ref(self.0)).map(|_| Self(self.0))
    }

    /// Closing flushes what was written, so a writer must see its failure.
    pub fn close(self) -> Result<()> {
        let id = self.0;
        std::mem::forget(self);
        super::library::call!(H5Idec_ref(id)).map(drop)
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: the id is ours. The lock is taken because JavaScript's collector drops too.
        locked(|| unsafe { H5Idec_ref(self.0) });
    }
}

/// Like `call!`, for a function that returns a new id.
macro_rules! open {
    ($call:expr) => {{
        #[allow(unused_unsafe)]
        let id = unsafe { $call };
        $crate::hdf5::handle::Handle::new(id)
    }};
}
pub(super) use open;

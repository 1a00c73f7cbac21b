//! The copy-on-write store beneath the HDF5 driver. It knows bytes and pages, and nothing of HDF5.
//!
//! Invariants:
//! 1. The file on disk is opened read-only, so nothing here can change it. The one exception is
//!    [`Draft::through`], for a new file that is not yet in its place.
//! 2. A snapshot never changes. Applying a layer makes a new one that shares its pages.
//! 3. Bytes past a snapshot's length are zero, so a file that shrinks and grows again never
//!    shows what was cut off.

mod disk;
mod draft;
mod layer;
mod lock;
mod page;
mod remote;
mod snapshot;
#[cfg(test)]
mod tests;

pub use disk::Disk;
pub use draft::Draft;
pub use layer::Layer;
pub use lock::Lock;
pub use page::{set_spill_folder, spill_file};
pub use remote::Fetcher;
pub use snapshot::Snapshot;

pub const PAGE_SIZE: usize = 4096;
const PAGE: u64 = PAGE_SIZE as u64;

//! What H5Desk needs from C: HDF5 itself, over a copy-on-write view of the file.

pub mod bindings;
pub mod chunks;
pub mod error;
pub mod filters;
pub mod hdf5;
pub mod pages;
pub mod scan;
pub mod sorter;
pub mod text;

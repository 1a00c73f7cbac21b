//! A mechanical layer over the HDF5 library. Values cross it as stored bytes, without conversion.
//!
//! The library is not thread-safe: every function here must run inside [`locked`].

mod attributes;
mod chunk_list;
mod creation;
mod custom_links;
mod dataset_cache;
mod datasets;
mod datatype;
mod driver;
mod file;
mod filters;
mod grids;
mod handle;
mod heap;
mod library;
mod links;
mod name;
mod new_references;
mod objects;
mod references;
mod space;
mod storage;
mod structure;
mod tracks;
mod twins;

pub use datatype::DataType;
pub use file::{File, Mode};
pub use heap::Stored;
pub use library::{locked, version};
pub use name::Name;
pub use space::Selection;
pub use structure::Change;
pub use twins::Differences;

//! The Node-API surface. `main/engine/hdf5/native/addon.ts` declares it for TypeScript.

pub mod chunks;
pub mod file;
pub mod pages;
mod pool;
pub mod records;
pub mod remote;
pub mod scan;
pub mod sorter;
pub mod transfer;

use napi_derive::napi;

#[napi]
pub fn hdf5_version() -> String {
    crate::hdf5::locked(crate::hdf5::version)
}

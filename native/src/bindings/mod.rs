//! The Node-API surface. `main/engine/hdf5/native/addon.ts` declares it for TypeScript.

pub mod file;
pub mod pages;
pub mod records;
pub mod scan;

use napi_derive::napi;

#[napi]
pub fn hdf5_version() -> String {
    crate::hdf5::locked(crate::hdf5::version)
}

//! Offsets and lengths are doubles here, which are exact up to 8 PiB.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, UNIX_EPOCH};

use napi::bindgen_prelude::{BigInt, Buffer, BufferSlice};
use napi_derive::napi;

use super::remote::Served;
use crate::error::Error;
use crate::pages::{self, Lock};

fn to_js<T>(outcome: std::io::Result<T>) -> napi::Result<T> {
    Ok(outcome.map_err(Error::from)?)
}

#[napi]
pub fn set_spill_folder(folder: String) {
    pages::set_spill_folder(folder.into());
}

/// Node sets a file's times only to the microsecond.
#[napi]
pub fn set_modified(path: String, nanoseconds: BigInt) -> napi::Result<()> {
    let time = UNIX_EPOCH + Duration::from_nanos(nanoseconds.get_u64().1);
    to_js(File::options().write(true).open(path).and_then(|file| file.set_modified(time)))
}

#[napi]
pub fn empty_snapshot() -> Snapshot {
    Snapshot(pages::Snapshot::of(Arc::new(pages::Disk::none())))
}

#[napi]
pub struct Disk(Arc<pages::Disk>);

#[napi]
impl Disk {
    #[napi(constructor)]
    pub fn new(path: String) -> napi::Result<Self> {
        Ok(Self(Arc::new(to_js(pages::Disk::open(Path::new(&path)))?)))
    }

    #[napi(factory)]
    pub fn fetched(object: u32, length: f64) -> Self {
        Self(Arc::new(pages::Disk::fetched(length as u64, Box::new(Served(object)))))
    }

    #[napi(getter)]
    pub fn failure(&self) -> Option<String> {
        self.0.remote()?.failure.get().cloned()
    }

    #[napi]
    pub fn fail(&self, reason: String) {
        self.0.remote().map(|remote| remote.failure.set(reason));
    }

    #[napi]
    pub fn snapshot(&self, growing: bool) -> Snapshot {
        let make = if growing { pages::Snapshot::of_growing } else { pages::Snapshot::of };
        Snapshot(make(self.0.clone()))
    }

    #[napi]
    pub fn lock(&self, lock: String) -> napi::Result<bool> {
        to_js(self.0.lock(match lock.as_str() {
            "shared" => Lock::Shared,
            "exclusive" => Lock::Exclusive,
            _ => Lock::None,
        }))
    }

    #[napi]
    pub fn close(&self) {
        self.0.close();
    }
}

#[napi]
pub struct Snapshot(pub(super) pages::Snapshot);

#[napi]
impl Snapshot {
    #[napi(getter)]
    pub fn length(&self) -> f64 {
        self.0.length() as f64
    }

    #[napi(getter)]
    pub fn is_remote(&self) -> bool {
        self.0.disk().remote().is_some()
    }

    #[napi]
    pub fn read(&self, offset: f64, mut out: BufferSlice) -> napi::Result<()> {
        to_js(self.0.read(offset as u64, &mut out))
    }

    #[napi]
    pub fn with(&self, layer: &Layer) -> napi::Result<Snapshot> {
        to_js(self.0.with(&layer.0)).map(Snapshot)
    }

    #[napi]
    pub fn changes(&self) -> Layer {
        Layer(self.0.changes())
    }

    #[napi]
    pub fn inverse_size(&self, layer: &Layer) -> f64 {
        self.0.inverse_size(&layer.0) as f64
    }

    #[napi]
    pub fn inverse(&self, layer: &Layer) -> napi::Result<Layer> {
        to_js(self.0.inverse(&layer.0)).map(Layer)
    }
}

#[napi]
pub struct Layer(pub(super) pages::Layer);

#[napi]
impl Layer {
    #[napi(constructor)]
    pub fn new(floor: f64, length: f64) -> Self {
        Self(pages::Layer::new(floor as u64, length as u64))
    }

    #[napi(getter)]
    pub fn floor(&self) -> f64 {
        self.0.floor as f64
    }

    #[napi(getter)]
    pub fn length(&self) -> f64 {
        self.0.length as f64
    }

    #[napi(getter)]
    pub fn page_count(&self) -> u32 {
        self.0.page_count() as u32
    }

    #[napi]
    pub fn export_pages(&self, first: u32, count: u32) -> napi::Result<Buffer> {
        to_js(self.0.export_pages(first as usize, count as usize)).map(Buffer::from)
    }

    #[napi]
    pub fn ranges(&self) -> Vec<(f64, f64)> {
        self.0.ranges().into_iter().map(|(start, end)| (start as f64, end as f64)).collect()
    }

    #[napi]
    pub fn import_pages(&mut self, records: &[u8]) -> napi::Result<()> {
        to_js(self.0.import_pages(records))
    }
}

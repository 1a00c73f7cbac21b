//! Names and paths come in as bytes. Descriptions travel as JSON, and values as bytes.

use napi::bindgen_prelude::{Buffer, Uint32Array};
use napi_derive::napi;
use serde::Serialize;
use serde_json::from_str;

use super::chunks::{Chunks, Encoder, Grid};
use super::pages::{Layer, Snapshot};
use super::scan::Track;
use crate::error::{Error, Result};
use crate::hdf5::{self, DataType, Mode, Name, locked};

#[napi(object)]
pub struct Stored {
    pub bytes: Buffer,
    pub heap: Buffer,
    pub ends: Uint32Array,
}

#[napi(object)]
pub struct Attribute {
    pub description: String,
    pub values: Stored,
}

#[napi(object)]
pub struct Names {
    pub bytes: Buffer,
    pub by_creation: bool,
}

impl From<hdf5::Stored> for Stored {
    fn from(stored: hdf5::Stored) -> Self {
        Self { bytes: stored.bytes.into(), heap: stored.heap.into(), ends: stored.ends.into() }
    }
}

impl From<Stored> for hdf5::Stored {
    fn from(stored: Stored) -> Self {
        Self {
            bytes: stored.bytes.to_vec(),
            heap: stored.heap.to_vec(),
            ends: stored.ends.to_vec(),
        }
    }
}

fn json(value: impl Serialize) -> Result<String> {
    Ok(serde_json::to_string(&value)?)
}

fn closed() -> Error {
    Error::new("the file is closed")
}

#[napi]
pub struct File(Option<hdf5::File>);

impl File {
    fn at<T>(
        &self,
        path: &[u8],
        work: impl FnOnce(&hdf5::File, &Name) -> Result<T>,
    ) -> napi::Result<T> {
        let file = self.0.as_ref().ok_or_else(closed)?;
        let outcome = locked(|| work(file, &Name::new(path)?));
        Ok(file.check().and(outcome)?)
    }
}

#[napi]
impl File {
    #[napi(constructor, catch_unwind)]
    pub fn new(snapshot: &Snapshot, mode: String) -> napi::Result<Self> {
        let mode = match mode.as_str() {
            "write" => Mode::Write,
            "repair" => Mode::Repair,
            "create" => Mode::Create,
            "through" => Mode::Through,
            "readInUse" => Mode::ReadInUse,
            _ => Mode::Read,
        };
        Ok(Self(Some(locked(|| hdf5::File::open(snapshot.0.clone(), mode))?)))
    }

    #[napi(catch_unwind)]
    pub fn member_names(&self, path: &[u8], by_creation: bool) -> napi::Result<Names> {
        let (bytes, by_creation) =
            self.at(path, |file, path| file.member_names(path, by_creation))?;
        Ok(Names { bytes: bytes.into(), by_creation })
    }

    #[napi(catch_unwind)]
    pub fn link(&self, path: &[u8]) -> napi::Result<String> {
        self.at(path, |file, path| json(file.link(path)?))
    }

    #[napi(catch_unwind)]
    pub fn header(&self, path: &[u8]) -> napi::Result<String> {
        self.at(path, |file, path| json(file.header(path)?))
    }

    #[napi(catch_unwind)]
    pub fn describe(&self, path: &[u8]) -> napi::Result<String> {
        self.at(path, |file, path| json(file.describe(path)?))
    }

    #[napi(catch_unwind)]
    pub fn named_type(&self, path: &[u8]) -> napi::Result<String> {
        self.at(path, |file, path| json(file.named_type(path)?))
    }

    #[napi(catch_unwind)]
    pub fn stored_size(&self, path: &[u8], chunk_limit: u32) -> napi::Result<String> {
        self.at(path, |file, path| json(file.stored_size(path, chunk_limit.into())?))
    }

    #[napi(catch_unwind)]
    pub fn fill_value(&self, path: &[u8]) -> napi::Result<Option<Stored>> {
        Ok(self.at(path, hdf5::File::fill_value)?.map(Stored::from))
    }

    #[napi(catch_unwind)]
    pub fn read(&self, path: &[u8], selection: String) -> napi::Result<Stored> {
        self.at(path, |file, path| Ok(file.read(path, &from_str(&selection)?)?.into()))
    }

    #[napi(catch_unwind)]
    pub fn track(&self, path: &[u8], course: String) -> napi::Result<Option<Track>> {
        let track = self.at(path, |file, path| file.track(path, &from_str(&course)?))?;
        Ok(track.map(|track| Track(track.into())))
    }

    #[napi(catch_unwind)]
    pub fn write(
        &self,
        path: &[u8],
        selection: String,
        field: String,
        values: Stored,
    ) -> napi::Result<()> {
        self.at(path, |file, path| {
            let field: Vec<Name> = from_str(&field)?;
            file.write(path, &from_str(&selection)?, &field, &values.into())
        })
    }

    #[napi(catch_unwind)]
    pub fn attribute_names(&self, path: &[u8]) -> napi::Result<String> {
        self.at(path, |file, path| json(file.attribute_names(path)?))
    }

    #[napi(catch_unwind)]
    pub fn read_attribute(&self, path: &[u8], name: &[u8]) -> napi::Result<Option<Attribute>> {
        self.at(path, |file, path| match file.read_attribute(path, &Name::new(name)?)? {
            Some((description, values)) => {
                Ok(Some(Attribute { description: json(description)?, values: values.into() }))
            }
            None => Ok(None),
        })
    }

    #[napi(catch_unwind)]
    pub fn write_attribute(
        &self,
        path: &[u8],
        name: &[u8],
        datatype: String,
        shape: String,
        values: Stored,
    ) -> napi::Result<()> {
        self.at(path, |file, path| {
            let datatype: Option<DataType> = from_str(&datatype)?;
            file.write_attribute(
                path,
                &Name::new(name)?,
                datatype.as_ref(),
                &from_str(&shape)?,
                &values.into(),
            )
        })
    }

    #[napi(catch_unwind)]
    pub fn is_ordered(&self, path: &[u8]) -> napi::Result<bool> {
        self.at(path, hdf5::File::is_ordered)
    }

    #[napi(catch_unwind)]
    pub fn change(&self, path: &[u8], change: String) -> napi::Result<()> {
        self.at(path, |file, path| file.change(path, &from_str(&change)?))
    }

    #[napi(catch_unwind)]
    pub fn copy_from(&self, path: &[u8], source: &File, from: &[u8]) -> napi::Result<()> {
        source.at(from, |source, from| {
            self.0.as_ref().ok_or_else(closed)?.copy_from(source, from, &Name::new(path)?)
        })
    }

    #[napi(catch_unwind)]
    pub fn copy_custom_link(&self, path: &[u8], source: &File, from: &[u8]) -> napi::Result<()> {
        self.at(path, |file, path| {
            file.copy_custom_link(path, source.0.as_ref().ok_or_else(closed)?, &Name::new(from)?)
        })
    }

    #[napi(catch_unwind)]
    pub fn empty_twin(&self, path: &[u8]) -> napi::Result<Layer> {
        self.at(path, hdf5::File::empty_twin).map(Layer)
    }

    #[napi(catch_unwind)]
    pub fn create_twin(
        &self,
        path: &[u8],
        source: &File,
        from: &[u8],
        differences: String,
    ) -> napi::Result<String> {
        self.at(path, |file, path| {
            let source = source.0.as_ref().ok_or_else(closed)?;
            json(file.create_twin(path, source, &Name::new(from)?, &from_str(&differences)?)?)
        })
    }

    #[napi(catch_unwind)]
    pub fn grid(&self, path: &[u8]) -> napi::Result<Grid> {
        Ok(Grid(self.at(path, hdf5::File::grid)?.into()))
    }

    #[napi(catch_unwind)]
    pub fn encoder(&self, path: &[u8]) -> napi::Result<Option<Encoder>> {
        Ok(self.at(path, hdf5::File::encoder)?.map(|encoder| Encoder(encoder.into())))
    }

    #[napi(catch_unwind)]
    pub fn write_chunks(&self, path: &[u8], chunks: &mut Chunks) -> napi::Result<()> {
        self.at(path, |file, path| file.write_chunks(path, &std::mem::take(&mut chunks.0)))
    }

    #[napi(catch_unwind)]
    pub fn metadata_size(&self, path: &[u8]) -> napi::Result<f64> {
        Ok(self.at(path, hdf5::File::metadata_size)? as f64)
    }

    #[napi(catch_unwind)]
    pub fn free_space(&self) -> napi::Result<f64> {
        Ok(self.at(b"/", |file, _| file.free_space())? as f64)
    }

    #[napi(catch_unwind)]
    pub fn commit(&mut self) -> napi::Result<Layer> {
        let file = self.0.take().ok_or_else(closed)?;
        Ok(Layer(locked(|| file.commit())?))
    }

    #[napi(catch_unwind)]
    pub fn close(&mut self) {
        locked(|| self.0 = None);
    }
}

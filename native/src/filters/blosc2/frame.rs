//! A contiguous Blosc2 frame: a header, the chunks, a chunk of their offsets, and a trailer. Header
//! and trailer are MessagePack with every field at a fixed width, which readers find by position.

use super::chunk::{self, Settings};
use crate::error::Result;
use crate::filters::bytes::{Reader, damaged, ensure, within_limit};

const MAGIC: &[u8] = b"\x9e\xa8b2frame\0";
const LAYERS_AT: usize = 0x57;
const TILING_LAYER: &[u8] = b"b2nd";

const INT32: u8 = 0xd2;
const INT64: u8 = 0xd3;
const UINT64: u8 = 0xcf;
const BIN32: u8 = 0xc6;

/// Version 1, no layers, its own length, and no fingerprint.
const TRAILER: &[u8] = b"\x94\x01\x93\xcd\0\x06\xde\0\0\xdc\0\0\xce\0\0\0\x23\xd8\0\
    \0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";

pub struct Frame<'a> {
    pub element: usize,
    pub tiling: Option<&'a [u8]>,
    size: usize,
    chunks: &'a [u8],
    offsets: &'a [u8],
}

impl<'a> Frame<'a> {
    pub fn read(input: &'a [u8]) -> Result<Self> {
        ensure(input.starts_with(MAGIC))?;
        let mut body = Reader::at(input, Reader::at(input, 0x0b)?.be32()?)?;
        Ok(Self {
            element: Reader::at(input, 0x30)?.be32()?,
            tiling: layer(input, TILING_LAYER)?,
            size: Reader::at(input, 0x1e)?.be64()?,
            chunks: body.take(Reader::at(input, 0x27)?.be64()?)?,
            offsets: body.0,
        })
    }

    pub fn content(&self) -> Result<Vec<u8>> {
        let offsets = chunk::decode(self.offsets)?;
        match <[u8; 8]>::try_from(offsets).map_err(|_| damaged())? {
            [.., top] if top >= 0x80 => chunk::special(top & 7, self.size, self.element, &[]),
            offset => chunk::decode(Reader::at(self.chunks, u64::from_le_bytes(offset) as _)?.0),
        }
    }
}

fn layer<'a>(frame: &'a [u8], wanted: &[u8]) -> Result<Option<&'a [u8]>> {
    let mut index = Reader::at(frame, LAYERS_AT + 5)?;
    for _ in 0..u16::from_be_bytes(index.array()?) {
        let [length] = index.array()?;
        let name = index.take(length as usize & 0x1f)?;
        index.take(1)?;
        let offset = index.be32()?;
        if name == wanted {
            let mut content = Reader::at(frame, offset + 1)?;
            let size = content.be32()?;
            return content.take(size).map(Some);
        }
    }
    Ok(None)
}

pub fn int32(number: usize) -> Vec<u8> {
    tagged(INT32, &(number as u32).to_be_bytes())
}

pub fn int64(number: usize) -> Vec<u8> {
    tagged(INT64, &(number as u64).to_be_bytes())
}

pub fn tagged(tag: u8, bytes: &[u8]) -> Vec<u8> {
    [&[tag], bytes].concat()
}

/// The length of the index, a map from names to places, and a list of the layers themselves.
fn layers(tiling: Option<&[u8]>) -> Vec<u8> {
    let Some(content) = tiling else { return b"\x93\xcd\0\x07\xde\0\0\xdc\0\0".to_vec() };
    let index = [b"\x93\xcd\0\x11\xde\0\x01\xa4", TILING_LAYER, &int32(LAYERS_AT + 20)].concat();
    let size = tagged(BIN32, &(content.len() as u32).to_be_bytes());
    [&index, &b"\xdc\0\x01"[..], &size, content].concat()
}

pub fn write(input: &[u8], settings: &Settings, tiling: Option<&[u8]>) -> Result<Vec<u8>> {
    within_limit(input.len())?;
    let chunk = chunk::encode(input, settings)?;
    let offsets = chunk::store(&[0; 8], &Settings { element: 8, block_size: 8, ..*settings });
    let layers = layers(tiling);
    let header_size = LAYERS_AT + layers.len();
    let frame_size = header_size + chunk.len() + offsets.len() + TRAILER.len();

    let parts: [&[u8]; 15] = [
        MAGIC,
        &int32(header_size),
        &tagged(UINT64, &(frame_size as u64).to_be_bytes()),
        // Version 2 with 64-bit offsets; contiguous; the level and the codec; blocks never split.
        &[0xa4, 0x12, 0, (settings.level << 4 | settings.codec) as u8, 1],
        &int64(input.len()),
        &int64(chunk.len()),
        &int32(settings.element),
        &int32(settings.block_size),
        &int32(input.len()),
        // One thread each way, no layers in the trailer, and six filters to follow.
        b"\xd1\0\x01\xd1\0\x01\xc2\xd8\x06",
        &settings.pipeline(),
        &layers,
        &chunk,
        &offsets,
        TRAILER,
    ];
    Ok(parts.concat())
}

//! An HDF5 chunk is a Blosc2 frame that holds one Blosc2 chunk.
//!
//! c-blosc2 cannot be linked statically beside c-blosc: both define `blosclz_compress`, with other
//! arguments. So the two containers are read and written here, over the same compressors.
//!
//! Parameters: a version, the block size, the element size, the chunk size, the level, the filter,
//! the codec, and for two or more dimensions their number and the chunk's shape.

mod chunk;
mod frame;
mod tiles;

use super::bytes::ensure;
use super::setting;
use crate::error::Result;
use frame::Frame;
use tiles::Tiling;

/// The unit that a reader has to decode to reach one element.
const BLOCK_SIZE: usize = 1 << 18;

pub fn decode(parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    let frame = Frame::read(input)?;
    let bytes = frame.content()?;
    match frame.tiling {
        Some(layer) => Tiling::read(layer)?.untile(&bytes, frame.element),
        None => ensure(bytes.len() >= setting(parameters, 3, 0) as usize).map(|()| bytes),
    }
}

pub fn encode(parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    let element = setting(parameters, 2, 1).max(1) as usize;
    let shape: Vec<usize> = parameters.iter().skip(8).map(|&side| side as usize).collect();
    let count = shape.iter().fold(1, |count: usize, &side| count.saturating_mul(side));

    // The shape does not describe a chunk of array elements, or one that a filter has resized.
    let is_tiled = shape.len() > 1 && count.saturating_mul(element) == input.len();
    let whole_elements = BLOCK_SIZE.next_multiple_of(element);
    let settings = chunk::Settings {
        element,
        block_size: if is_tiled { input.len() } else { input.len().clamp(1, whole_elements) },
        level: setting(parameters, 4, 5).min(9),
        filter: setting(parameters, 5, 1),
        codec: setting(parameters, 6, 0),
    };

    let tiling = is_tiled.then(|| Tiling::single(shape).layer(element));
    frame::write(input, &settings, tiling.as_deref())
}

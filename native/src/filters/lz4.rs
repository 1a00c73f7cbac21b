//! The whole size and the block size, then blocks that each follow their size, all big-endian.
//! A block that did not shrink is stored as it is.

use super::bytes::{Reader, ensure, zeroed};
use super::compressors::{lz4_compress, lz4_decompress};
use super::setting;
use crate::error::Result;

pub fn decode(_: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    let mut reader = Reader(input);
    let mut out = zeroed(reader.be64()?)?;
    let block_size = reader.be32()?;
    ensure(block_size > 0)?;

    for block in out.chunks_mut(block_size) {
        let size = reader.be32()?;
        match reader.take(size)? {
            stored if size == block.len() => block.copy_from_slice(stored),
            packed => lz4_decompress(packed, block)?,
        }
    }
    Ok(out)
}

pub fn encode(parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    let block_size = match setting(parameters, 0, 0) {
        0 => input.len().clamp(1, 1 << 30),
        wanted => input.len().clamp(1, wanted as usize),
    };

    let mut out = (input.len() as u64).to_be_bytes().to_vec();
    out.extend((block_size as u32).to_be_bytes());
    for block in input.chunks(block_size) {
        let packed = lz4_compress(block)?;
        let kept = if packed.len() < block.len() { &packed } else { block };
        out.extend((kept.len() as u32).to_be_bytes());
        out.extend(kept);
    }
    Ok(out)
}

//! Blocks of transposed bits. With a compressor, the whole size and the block size come first, and
//! each block follows its size, all big-endian. Elements past a multiple of eight stay as they are.

use super::bytes::{Reader, ensure, zeroed};
use super::transpose::{Way, bits};
use super::{compressors as with, setting};
use crate::error::{Error, Result};

const NONE: u32 = 0;
const LZ4: u32 = 2;
const ZSTD: u32 = 3;

struct Settings {
    element: usize,
    block_size: usize,
    compressor: u32,
}

impl Settings {
    fn of(parameters: &[u32]) -> Result<Self> {
        let element = setting(parameters, 2, 0) as usize;
        ensure(element > 0)?;

        let compressor = setting(parameters, 4, NONE);
        if ![NONE, LZ4, ZSTD].contains(&compressor) {
            return Err(Error::new(format!("the compressor {compressor} is unknown")));
        }
        Ok(Self { element, block_size: 0, compressor }
            .with_block(setting(parameters, 3, 0) as usize))
    }

    /// No count means about 8 KiB.
    fn with_block(self, count: usize) -> Self {
        let count = if count == 0 { (8192 / self.element / 8 * 8).max(128) } else { count };
        Self { block_size: count * self.element, ..self }
    }

    /// How many of `size` bytes lie in blocks.
    fn blocked(&self, size: usize) -> Result<usize> {
        ensure(self.block_size.is_multiple_of(8 * self.element))?;
        Ok(size - size % (8 * self.element))
    }
}

pub fn decode(parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    let mut settings = Settings::of(parameters)?;
    let mut reader = Reader(input);
    let mut size = input.len();
    if settings.compressor != NONE {
        size = reader.be64()?;
        let count = reader.be32()? / settings.element;
        settings = settings.with_block(count);
    }

    let mut out = zeroed(size)?;
    let (blocks, rest) = out.split_at_mut(settings.blocked(size)?);
    for block in blocks.chunks_mut(settings.block_size) {
        let stored = if settings.compressor == NONE { block.len() } else { reader.be32()? };
        let stored = reader.take(stored)?;
        match settings.compressor {
            LZ4 => with::lz4_decompress(stored, block)?,
            ZSTD => with::zstd_decompress(stored, block)?,
            _ => block.copy_from_slice(stored),
        }
        block.copy_from_slice(&bits(block, settings.element, Way::Restore));
    }
    rest.copy_from_slice(reader.take(rest.len())?);
    Ok(out)
}

pub fn encode(parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    let settings = Settings::of(parameters)?;
    let mut out = Vec::new();
    if settings.compressor != NONE {
        out.extend((input.len() as u64).to_be_bytes());
        out.extend((settings.block_size as u32).to_be_bytes());
    }

    let (blocks, rest) = input.split_at(settings.blocked(input.len())?);
    for block in blocks.chunks(settings.block_size) {
        let shuffled = bits(block, settings.element, Way::Shuffle);
        let stored = match settings.compressor {
            LZ4 => with::lz4_compress(&shuffled)?,
            ZSTD => with::zstd_compress(&shuffled, setting(parameters, 5, 3))?,
            _ => shuffled,
        };
        if settings.compressor != NONE {
            out.extend((stored.len() as u32).to_be_bytes());
        }
        out.extend(stored);
    }
    out.extend(rest);
    Ok(out)
}

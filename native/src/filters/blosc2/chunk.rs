//! A Blosc2 chunk: a header of 32 bytes, the start of each block, and the blocks. A block is one
//! stream, or one for each byte of an element, and each stream follows its size.

use crate::error::{Error, Result};
use crate::filters::bytes::{Reader, damaged, ensure, within_limit, zeroed};
use crate::filters::compressors as with;
use crate::filters::transpose::{self, Way};

const HEADER_SIZE: usize = 32;
const FORMAT_VERSION: u8 = 5;

const LONG_HEADER: u8 = 0b101;
const UNCOMPRESSED: u8 = 0b10;
const ONE_STREAM: u8 = 0b1_0000;
const HAS_DICTIONARY: u8 = 1;

const SHUFFLE: u8 = 1;
const BIT_SHUFFLE: u8 = 2;
const DELTA: u8 = 3;
const TRUNCATE: u8 = 4;

/// What stands for a whole chunk of equal elements.
const ZEROS: u8 = 1;
const NANS: u8 = 2;
const REPEATED: u8 = 3;
const UNSET: u8 = 4;

/// The header numbers the codecs otherwise than the parameters do.
const BLOSCLZ: u8 = 0;
const LZ4: u8 = 1;
const ZLIB: u8 = 3;
const ZSTD: u8 = 4;

pub struct Settings {
    pub element: usize,
    pub block_size: usize,
    pub level: u32,
    pub filter: u32,
    pub codec: u32,
}

fn unsupported(what: &str, id: impl std::fmt::Display) -> Error {
    Error::new(format!("the {what} {id} is not built in"))
}

pub fn special(kind: u8, size: usize, element: usize, value: &[u8]) -> Result<Vec<u8>> {
    let pattern: &[u8] = match (kind, element) {
        (ZEROS | UNSET, _) => &[0],
        (NANS, 4) => &f32::NAN.to_le_bytes(),
        (NANS, 8) => &f64::NAN.to_le_bytes(),
        (REPEATED, _) if !value.is_empty() => value,
        _ => return Err(damaged()),
    };
    Ok(pattern.iter().copied().cycle().take(within_limit(size)?).collect())
}

pub fn decode(chunk: &[u8]) -> Result<Vec<u8>> {
    let mut reader = Reader(chunk);
    let [_, _, flags, element] = reader.array()?;
    let (size, block_size, stored_size) = (reader.le32()?, reader.le32()?, reader.le32()?);
    let [filters @ .., codec_id, _] = reader.array::<8>()?;
    let [.., more_flags] = reader.array::<8>()?;
    let element = element as usize;
    ensure(flags & LONG_HEADER == LONG_HEADER && element > 0)?;

    let kind = more_flags >> 4 & 7;
    if kind != 0 {
        return special(kind, size, element, chunk.get(HEADER_SIZE..stored_size).unwrap_or(&[]));
    }
    if flags & UNCOMPRESSED != 0 {
        return Ok(reader.take(size)?.to_vec());
    }
    if more_flags & HAS_DICTIONARY != 0 {
        return Err(Error::new("dictionaries are not built in"));
    }
    let decompress = match flags >> 5 {
        BLOSCLZ => with::blosclz_decompress,
        LZ4 => with::lz4_decompress,
        ZLIB => with::zlib_decompress,
        ZSTD => with::zstd_decompress,
        _ => return Err(unsupported("codec", codec_id)),
    };

    ensure(block_size > 0)?;
    let mut out = zeroed(size)?;
    for start in (0..size).step_by(block_size) {
        let (earlier, rest) = out.split_at_mut(start);
        let block = &mut rest[..block_size.min(size - start)];
        let is_split = flags & ONE_STREAM == 0 && block.len() == block_size;
        ensure(!is_split || block_size.is_multiple_of(element))?;

        let mut streams = Reader::at(chunk, reader.le32()?)?;
        for stream in block.chunks_mut(if is_split { block_size / element } else { block_size }) {
            read_stream(&mut streams, stream, decompress)?;
        }
        for &filter in filters.iter().rev() {
            undo_filter(filter, element, earlier, block)?;
        }
    }
    Ok(out)
}

fn read_stream(
    reader: &mut Reader,
    out: &mut [u8],
    decompress: fn(&[u8], &mut [u8]) -> Result<()>,
) -> Result<()> {
    match i32::from_le_bytes(reader.array()?) {
        0 => out.fill(0),
        // A run of one byte.
        negated @ -255..0 => {
            ensure(reader.array::<1>()?[0] & 1 == 1)?;
            out.fill(-negated as u8);
        }
        size if size as usize == out.len() => out.copy_from_slice(reader.take(out.len())?),
        size => decompress(reader.take(size as usize)?, out)?,
    }
    Ok(())
}

fn undo_filter(filter: u8, element: usize, earlier: &[u8], block: &mut [u8]) -> Result<()> {
    match filter {
        0 | TRUNCATE => {}
        SHUFFLE => block.copy_from_slice(&transpose::bytes(block, element, Way::Restore)),
        BIT_SHUFFLE => block.copy_from_slice(&transpose::bits(block, element, Way::Restore)),
        // The first block differs from its own previous words, and the others from the first.
        DELTA => {
            let word = if element.is_multiple_of(8) { 8 } else { element };
            let word = if [2, 4, 8].contains(&word) { word } else { 1 };
            let whole = block.len() - block.len() % word;
            if earlier.is_empty() {
                (word..whole).for_each(|at| block[at] ^= block[at - word]);
            } else {
                (0..whole).for_each(|at| block[at] ^= earlier[at]);
            }
        }
        _ => return Err(unsupported("filter", filter)),
    }
    Ok(())
}

fn header(flags: u8, size: usize, stored_size: usize, settings: &Settings) -> Vec<u8> {
    let mut out = vec![FORMAT_VERSION, 1, flags | LONG_HEADER | ONE_STREAM, settings.unit() as u8];
    for number in [size, settings.block_size, stored_size] {
        out.extend((number as u32).to_le_bytes());
    }
    out.extend(settings.pipeline());
    out
}

impl Settings {
    /// The header has one byte for the element size.
    fn unit(&self) -> usize {
        if self.element > 255 { 1 } else { self.element }
    }

    /// Other filters only change how well a block packs, or round it: a shuffle takes their place.
    fn shuffle(&self) -> u8 {
        u8::try_from(self.filter).ok().filter(|&id| id <= BIT_SHUFFLE).unwrap_or(SHUFFLE)
    }

    /// Six filters, the codec, and their options.
    pub fn pipeline(&self) -> [u8; 16] {
        let mut slots = [0; 16];
        slots[5] = self.shuffle();
        slots[6] = self.codec as u8;
        slots
    }
}

pub fn store(input: &[u8], settings: &Settings) -> Vec<u8> {
    [&header(UNCOMPRESSED, input.len(), HEADER_SIZE + input.len(), settings), input].concat()
}

pub fn encode(input: &[u8], settings: &Settings) -> Result<Vec<u8>> {
    type Compress = fn(&[u8], u32) -> Result<Vec<u8>>;
    let (format, compress): (u8, Compress) = match settings.codec {
        0 => (BLOSCLZ, with::blosclz_compress),
        1 | 2 => (LZ4, |block, _| with::lz4_compress(block)),
        4 => (ZLIB, with::zlib_compress),
        5 => (ZSTD, |block, level| with::zstd_compress(block, 2 * level - 1)),
        other => return Err(unsupported("codec", other)),
    };
    if settings.level == 0 {
        return Ok(store(input, settings));
    }

    let first = HEADER_SIZE + 4 * input.len().div_ceil(settings.block_size);
    let (mut starts, mut streams) = (Vec::new(), Vec::new());
    for block in input.chunks(settings.block_size) {
        let shuffled = match settings.shuffle() {
            SHUFFLE => transpose::bytes(block, settings.unit(), Way::Shuffle),
            BIT_SHUFFLE => transpose::bits(block, settings.unit(), Way::Shuffle),
            _ => block.to_vec(),
        };
        let packed = compress(&shuffled, settings.level).ok();
        let stream = packed.filter(|packed| packed.len() < block.len()).unwrap_or(shuffled);
        starts.extend(((first + streams.len()) as u32).to_le_bytes());
        streams.extend((stream.len() as u32).to_le_bytes());
        streams.extend(stream);
    }

    // Readers expect a chunk to outgrow its content by no more than the header.
    let stored_size = first + streams.len();
    if stored_size >= HEADER_SIZE + input.len() {
        return Ok(store(input, settings));
    }
    Ok([header(format << 5, input.len(), stored_size, settings), starts, streams].concat())
}

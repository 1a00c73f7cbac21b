//! A dataset's filters, without HDF5. What fails to decode is read again through HDF5, which names
//! the cause.

use std::mem::swap;
use std::ops::Range;

use libdeflater::{CompressionLvl, Compressor, Decompressor};

use crate::error::{Error, Result};
use crate::filters::{FILTERS, Filter};

const CHECKSUM_SIZE: usize = 4;

enum Stage {
    Deflate { level: u32 },
    Shuffle { element: usize },
    Fletcher,
    Other(&'static Filter, Vec<u32>),
}

/// In the order of writing.
#[derive(Default)]
pub struct Pipeline(Vec<Stage>);

/// Buffers that serve one piece after another.
#[derive(Default)]
pub struct Scratch {
    pub bytes: Vec<u8>,
    spare: Vec<u8>,
    inflater: Option<Decompressor>,
    deflater: Option<(u32, Compressor)>,
}

impl Pipeline {
    /// Gives nothing if one of the filters is known to HDF5 alone.
    pub fn of(filters: impl IntoIterator<Item = (i32, Vec<u32>)>) -> Option<Self> {
        let stage = |(id, parameters): (i32, Vec<u32>)| match id {
            1 => {
                Some(Stage::Deflate { level: parameters.first().map_or(6, |&level| level.min(9)) })
            }
            2 => Some(Stage::Shuffle {
                element: *parameters.first().filter(|&&size| size > 0)? as usize,
            }),
            3 => Some(Stage::Fletcher),
            _ => Some(Stage::Other(FILTERS.iter().find(|filter| filter.id == id)?, parameters)),
        };
        filters.into_iter().map(stage).collect::<Option<_>>().map(Self)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Decodes `scratch.bytes` into `size` bytes, of which only those at `wanted` need be right.
    pub fn decode(
        &self,
        scratch: &mut Scratch,
        skipped: u32,
        size: usize,
        wanted: &Wanted,
    ) -> Result<()> {
        let Scratch { bytes, spare, inflater, .. } = scratch;
        let stages = self.0.iter().enumerate().rev();

        for (position, stage) in stages.filter(|(position, _)| skipped >> position & 1 == 0) {
            match stage {
                Stage::Deflate { .. } => {
                    spare.resize(size + CHECKSUM_SIZE, 0);
                    let inflater = inflater.get_or_insert_with(Decompressor::new);
                    let length = inflater.zlib_decompress(bytes, spare).map_err(Error::new)?;
                    spare.truncate(length);
                    swap(bytes, spare);
                }
                &Stage::Shuffle { element } => {
                    let is_last = position == 0 && wanted.stride.is_multiple_of(element);
                    unshuffle(bytes, spare, element, |byte| !is_last || wanted.has(byte, element));
                    swap(bytes, spare);
                }
                Stage::Fletcher => drop_checksum(bytes)?,
                Stage::Other(filter, parameters) => *bytes = (filter.decode)(parameters, bytes)?,
            }
        }
        if bytes.len() == size { Ok(()) } else { Err(Error::new("the chunk has another size")) }
    }

    pub fn can_encode(&self) -> bool {
        self.0.iter().all(|stage| !matches!(stage, Stage::Other(Filter { encode: None, .. }, _)))
    }

    /// Encodes `scratch.bytes` in place. No filter is skipped.
    pub fn encode(&self, scratch: &mut Scratch) -> Result<()> {
        let Scratch { bytes, spare, deflater, .. } = scratch;

        for stage in &self.0 {
            match stage {
                &Stage::Deflate { level } => {
                    deflater.take_if(|(made_for, _)| *made_for != level);
                    let (_, deflater) = deflater.get_or_insert_with(|| {
                        let effort = CompressionLvl::new(level as i32).unwrap_or_default();
                        (level, Compressor::new(effort))
                    });
                    spare.resize(deflater.zlib_compress_bound(bytes.len()), 0);
                    let length = deflater.zlib_compress(bytes, spare).map_err(Error::new)?;
                    spare.truncate(length);
                    swap(bytes, spare);
                }
                &Stage::Shuffle { element } => {
                    shuffle(bytes, spare, element);
                    swap(bytes, spare);
                }
                Stage::Fletcher => bytes.extend(checksum(bytes).to_le_bytes()),
                Stage::Other(filter, settings) => {
                    *bytes = filter.encode_checked(settings, bytes)?
                }
            }
        }
        Ok(())
    }
}

/// The same parts of every row, by where they lie in the first.
pub struct Wanted {
    pub stride: usize,
    pub parts: Vec<Range<usize>>,
}

impl Wanted {
    pub fn all(element: usize) -> Self {
        Self { stride: element, parts: std::iter::once(0..usize::MAX).collect() }
    }

    fn has(&self, byte: usize, element: usize) -> bool {
        self.parts.iter().any(|part| (byte + element - part.start % element) % element < part.len())
    }
}

/// A shuffled chunk holds one plane for each byte of an element, so unwanted ones cost nothing.
fn unshuffle(input: &[u8], out: &mut Vec<u8>, element: usize, is_wanted: impl Fn(usize) -> bool) {
    let count = input.len() / element;
    out.resize(input.len(), 0);
    out[count * element..].copy_from_slice(&input[count * element..]);

    match element {
        2 if (0..2).all(&is_wanted) => return interleave::<2>(input, out),
        4 if (0..4).all(&is_wanted) => return interleave::<4>(input, out),
        _ => {}
    }
    for byte in (0..element.min(input.len())).filter(|&byte| is_wanted(byte)) {
        let plane = &input[byte * count..][..count];
        for (to, &value) in out.chunks_exact_mut(element).zip(plane) {
            to[byte] = value;
        }
    }
}

/// With the size known, the compiler moves many elements at a time.
fn interleave<const SIZE: usize>(input: &[u8], out: &mut [u8]) {
    let (elements, _) = out.as_chunks_mut::<SIZE>();
    let count = elements.len();
    let planes: [&[u8]; SIZE] = std::array::from_fn(|byte| &input[byte * count..][..count]);
    for at in 0..count {
        elements[at] = planes.map(|plane| plane[at]);
    }
}

fn shuffle(input: &[u8], out: &mut Vec<u8>, element: usize) {
    let count = input.len() / element;
    out.resize(input.len(), 0);
    out[count * element..].copy_from_slice(&input[count * element..]);

    for byte in 0..element.min(input.len()) {
        let plane = &mut out[byte * count..][..count];
        for (to, from) in plane.iter_mut().zip(input.chunks_exact(element)) {
            *to = from[byte];
        }
    }
}

/// HDF5's Fletcher-32 sums big-endian pairs of bytes.
fn checksum(data: &[u8]) -> u32 {
    let folded = |sum: u64| if sum == 0 { 0 } else { (sum - 1) % 0xffff + 1 };

    let (mut low, mut high) = (0, 0);
    for block in data.chunks(1 << 16) {
        for pair in block.chunks(2) {
            low += u64::from(pair[0]) << 8 | u64::from(*pair.get(1).unwrap_or(&0));
            high += low;
        }
        (low, high) = (folded(low), folded(high));
    }
    (high << 16 | low) as u32
}

/// It follows the data, little-endian.
fn drop_checksum(bytes: &mut Vec<u8>) -> Result<()> {
    let failed = || Error::new("the checksum does not match");
    let (data, stored) = bytes.split_last_chunk::<CHECKSUM_SIZE>().ok_or_else(failed)?;
    if checksum(data) != u32::from_le_bytes(*stored) {
        return Err(failed());
    }

    bytes.truncate(bytes.len() - CHECKSUM_SIZE);
    Ok(())
}

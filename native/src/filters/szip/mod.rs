//! szip is adaptive Rice coding (CCSDS 121.0), on scanlines that are padded to whole blocks.
//! The chunk starts with its size. Parameters: options, pixels a block, bits a pixel, pixels a line.
//!
//! The coder is our own: the bindings to libaec need libclang to build, and the port to Rust
//! misreads a line that starts with a second-extension block.

mod bits;
mod rice;

use super::bytes::{Reader, damaged, ensure, zeroed};
use super::transpose::{self, Way};
use crate::error::Result;
use bits::{BitReader, BitWriter};
use rice::Coder;

const BIG_ENDIAN: u32 = 16;
const NEAREST_NEIGHBOUR: u32 = 32;

struct Settings {
    coder: Coder,
    /// Pixels of 32 or 64 bits are split into planes of bytes. Others have one plane.
    planes: usize,
    sample_size: usize,
    line_size: usize,
    is_big_endian: bool,
}

impl Settings {
    fn of(parameters: &[u32]) -> Result<Self> {
        let &[options, block, bits, line] = parameters else { return Err(damaged()) };
        let (planes, bits) = if bits == 32 || bits == 64 { (bits / 8, 8) } else { (1, bits) };
        ensure((2..=64).contains(&block) && block % 2 == 0)?;
        ensure((1..=1 << 16).contains(&line) && (1..=32).contains(&bits))?;

        let sample_size = bits.div_ceil(8).next_power_of_two() as usize;
        Ok(Self {
            coder: Coder {
                bits,
                block: block as usize,
                blocks: line.div_ceil(block) as usize,
                predicts: options & NEAREST_NEIGHBOUR != 0,
            },
            planes: planes as usize,
            sample_size,
            line_size: line as usize * sample_size,
            is_big_endian: options & BIG_ENDIAN != 0,
        })
    }

    /// How far to shift each byte of a sample.
    fn shifts(&self) -> impl Iterator<Item = usize> {
        let last = self.sample_size - 1;
        (0..=last).map(move |at| 8 * if self.is_big_endian { last - at } else { at })
    }
}

pub fn decode(parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    let settings = Settings::of(parameters)?;
    let mut reader = Reader(input);
    let mut out = zeroed(reader.le32()?)?;

    let mut stream = BitReader::new(reader.0);
    let whole_line = settings.coder.blocks * settings.coder.block;
    let mut lines = out.chunks_mut(settings.line_size).peekable();
    while let Some(line) = lines.next() {
        // The last line need not be padded.
        let count =
            if lines.peek().is_some() { whole_line } else { line.len() / settings.sample_size };
        let samples = settings.coder.read_line(&mut stream, count)?;
        for (slot, sample) in line.chunks_exact_mut(settings.sample_size).zip(samples) {
            slot.iter_mut()
                .zip(settings.shifts())
                .for_each(|(byte, shift)| *byte = (sample >> shift) as u8);
        }
    }
    Ok(transpose::bytes(&out, settings.planes, Way::Restore))
}

pub fn encode(parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    let settings = Settings::of(parameters)?;
    let coder = &settings.coder;
    let sample = |bytes: &[u8]| {
        bytes.iter().zip(settings.shifts()).map(|(&byte, shift)| u64::from(byte) << shift).sum()
    };

    let mut stream = BitWriter::default();
    for line in transpose::bytes(input, settings.planes, Way::Shuffle).chunks(settings.line_size) {
        let mut samples: Vec<u64> = line.chunks_exact(settings.sample_size).map(sample).collect();
        let filler = samples.last().copied().filter(|_| coder.predicts).unwrap_or(0);
        samples.resize(coder.blocks * coder.block, filler);
        coder.write_line(&mut stream, &samples)?;
    }
    Ok([&(input.len() as u32).to_le_bytes()[..], &stream.finish()].concat())
}

//! szip is CCSDS adaptive entropy coding, on scanlines that are padded to whole blocks.
//! The chunk starts with its size. Parameters: options, pixels a block, bits a pixel, pixels a line.

use tensogram_szip as aec;

use super::bytes::{Reader, damaged, ensure, within_limit};
use super::transpose::{self, Way};
use crate::error::{Error, Result};

const BIG_ENDIAN: u32 = 16;
const NEAREST_NEIGHBOUR: u32 = 32;

struct Settings {
    coder: aec::AecParams,
    /// Pixels of 32 or 64 bits are split into planes of bytes. Others have one plane.
    planes: usize,
    /// The bytes of a sample, in the chunk and in the coder, which differ for 17 to 24 bits.
    sample: usize,
    coded_sample: usize,
    /// Samples in a scanline, without and with padding.
    line: usize,
    padded_line: usize,
}

impl Settings {
    fn of(parameters: &[u32]) -> Result<Self> {
        let &[options, block, bits, line] = parameters else { return Err(damaged()) };
        ensure((1..=64).contains(&block) && (1..=1 << 16).contains(&line))?;
        let (planes, bits) = if bits == 32 || bits == 64 { (bits / 8, 8) } else { (1, bits) };
        ensure((1..=32).contains(&bits))?;

        let flag = |option, flag| if options & option == 0 { 0 } else { flag };
        let flags = aec::AEC_NOT_ENFORCE
            | flag(BIG_ENDIAN, aec::AEC_DATA_MSB)
            | flag(NEAREST_NEIGHBOUR, aec::AEC_DATA_PREPROCESS);
        let rsi = line.div_ceil(block);
        Ok(Self {
            coder: aec::AecParams { bits_per_sample: bits, block_size: block, rsi, flags },
            planes: planes as usize,
            sample: bits.div_ceil(8).next_power_of_two() as usize,
            coded_sample: bits.div_ceil(8) as usize,
            line: line as usize,
            padded_line: (rsi * block) as usize,
        })
    }

    /// Where in a sample of the chunk the coded bytes lie.
    fn coded_part(&self) -> std::ops::Range<usize> {
        let is_big = self.coder.flags & aec::AEC_DATA_MSB != 0;
        let start = if is_big { self.sample - self.coded_sample } else { 0 };
        start..start + self.coded_sample
    }
}

pub fn decode(parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    let settings = Settings::of(parameters)?;
    let Settings { sample, coded_sample, line, padded_line, .. } = settings;
    let mut reader = Reader(input);
    let size = within_limit(reader.le32()?)?;

    let samples = size / sample;
    let coded_size = (samples / line * padded_line + samples % line) * coded_sample;
    let coded = aec::aec_decompress(reader.0, within_limit(coded_size)?, &settings.coder);
    let coded = coded.ok().filter(|coded| coded.len() >= coded_size).ok_or_else(damaged)?;

    let mut out = vec![0; size];
    let lines = coded.chunks(padded_line * coded_sample);
    let values = lines.flat_map(|padded| padded.chunks_exact(coded_sample).take(line));
    for (slot, value) in out.chunks_exact_mut(sample).zip(values) {
        slot[settings.coded_part()].copy_from_slice(value);
    }
    Ok(transpose::bytes(&out, settings.planes, Way::Restore))
}

pub fn encode(parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    let settings = Settings::of(parameters)?;
    let Settings { sample, coded_sample, line, padded_line, .. } = settings;
    let repeats = settings.coder.flags & aec::AEC_DATA_PREPROCESS != 0;

    let mut padded = Vec::new();
    for scanline in transpose::bytes(input, settings.planes, Way::Shuffle).chunks(line * sample) {
        let end = padded.len() + padded_line * coded_sample;
        let mut filler: &[u8] = &[0; 4][..coded_sample];
        for value in scanline.chunks_exact(sample) {
            padded.extend(&value[settings.coded_part()]);
            filler = if repeats { &value[settings.coded_part()] } else { filler };
        }
        padded.extend(filler.iter().cycle().take(end - padded.len()));
    }

    let coded = aec::aec_compress_no_offsets(&padded, &settings.coder).map_err(Error::new)?;
    Ok([&(within_limit(input.len())? as u32).to_le_bytes()[..], &coded].concat())
}

//! The parameters are a version and ZFP's header. The chunk is the stream without one.

use zfp_rs::{
    ZfpBitStream, ZfpConfig, ZfpFieldMetadata, ZfpFieldMut, ZfpHeaderMask, ZfpScalarType,
};

use super::bytes::{damaged, within_limit};
use crate::error::{Error, Result};

/// The stream is read in words of eight bytes, which the filter does not pad it to.
fn stream_of(bytes: &[u8]) -> Result<ZfpBitStream> {
    ZfpBitStream::from_bytes(&[bytes, &[0; 16]].concat()).map_err(Error::new)
}

fn header(words: &[u32], to_bytes: fn(u32) -> [u8; 4]) -> Option<(ZfpFieldMetadata, ZfpConfig)> {
    let bytes: Vec<u8> = words.iter().copied().flat_map(to_bytes).collect();
    let header = stream_of(&bytes).ok()?.read_header(ZfpHeaderMask::FULL).ok()?;
    header.metadata.zip(header.config)
}

pub fn decode(parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    let words = parameters.get(1..).ok_or_else(damaged)?;
    let little = header(words, u32::to_le_bytes);
    let (field, config) = little.or_else(|| header(words, u32::to_be_bytes)).ok_or_else(damaged)?;

    let is_narrow = matches!(field.scalar_type, ZfpScalarType::I32 | ZfpScalarType::F32);
    let element = if is_narrow { 4 } else { 8 };
    let size =
        field.dims.iter().fold(element, |size: usize, &side| size.saturating_mul(side.max(1)));

    let mut aligned = vec![0u64; within_limit(size)?.div_ceil(8)];
    let start = aligned.as_mut_ptr().cast();
    // SAFETY: `aligned` is at least `size` bytes long, and is left alone while `target` lives.
    let target =
        unsafe { ZfpFieldMut::from_raw(start, size, field.scalar_type, field.dims, [0; 4]) };
    stream_of(input)?.decompress(&config, &mut target.map_err(Error::new)?).map_err(Error::new)?;

    let mut out: Vec<u8> = aligned.into_iter().flat_map(u64::to_ne_bytes).take(size).collect();
    // The dataset has the byte order of the machine that wrote the header.
    if little.is_none() {
        out.chunks_exact_mut(element).for_each(<[u8]>::reverse);
    }
    Ok(out)
}

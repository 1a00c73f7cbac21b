//! Parameters: two versions, the element size, the chunk size, the level, the shuffle, the codec.

use std::ptr;

use super::bytes::{ensure, zeroed};
use super::compressors::packed;
use super::setting;
use crate::error::{Error, Result};

pub fn decode(_: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    let (from, mut size) = (input.as_ptr().cast(), 0);
    // SAFETY: the length is that of the slice.
    ensure(unsafe { blosc_src::blosc_cbuffer_validate(from, input.len(), &mut size) } == 0)?;

    let mut out = zeroed(size)?;
    // SAFETY: the header has been checked against the input's length, and `out` is `size` long.
    let done = unsafe { blosc_src::blosc_decompress_ctx(from, out.as_mut_ptr().cast(), size, 1) };
    ensure(usize::try_from(done) == Ok(size))?;
    Ok(out)
}

pub fn encode(parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
    let (codec, mut name) = (setting(parameters, 6, 0), ptr::null());
    // SAFETY: `name` is a live pointer, which receives a static string.
    if unsafe { blosc_src::blosc_compcode_to_compname(codec as i32, &mut name) } < 0 {
        return Err(Error::new(format!("the codec {codec} is unknown")));
    }

    packed(input, |out| {
        // SAFETY: both lengths are those of the slices.
        let size = unsafe {
            blosc_src::blosc_compress_ctx(
                setting(parameters, 4, 5).min(9) as i32,
                setting(parameters, 5, 1).min(2) as i32,
                setting(parameters, 2, 1).max(1) as usize,
                input.len(),
                input.as_ptr().cast(),
                out.as_mut_ptr().cast(),
                out.len(),
                name,
                0,
                1,
            )
        };
        Ok(size.into())
    })
}

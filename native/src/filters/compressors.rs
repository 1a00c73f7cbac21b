//! Safe calls into the compression libraries. Those that take `out` must fill it exactly.

use std::ffi::{c_int, c_void};
use std::io::Read;

use super::MAX_CHUNK;
use super::bytes::{damaged, ensure, within_limit, zeroed};
use crate::error::{Error, Result};

// Part of c-blosc, whose crate does not declare them.
unsafe extern "C" {
    #[link_name = "blosclz_compress"]
    fn blosclz_pack(
        level: c_int,
        input: *const c_void,
        length: c_int,
        out: *mut c_void,
        room: c_int,
        split: c_int,
    ) -> c_int;
    #[link_name = "blosclz_decompress"]
    fn blosclz_unpack(input: *const c_void, length: c_int, out: *mut c_void, room: c_int) -> c_int;
}

fn length(bytes: &[u8]) -> Result<c_int> {
    Ok(within_limit(bytes.len())? as c_int)
}

/// Has `pack` write into room enough for any input. It gives the size, or less than 1.
pub fn packed(input: &[u8], pack: impl FnOnce(&mut [u8]) -> Result<i64>) -> Result<Vec<u8>> {
    let mut out = zeroed(input.len() + input.len() / 16 + 128)?;
    let size = pack(&mut out)?;
    if size < 1 {
        return Err(Error::new("the chunk cannot be compressed"));
    }
    out.truncate(size as usize);
    Ok(out)
}

/// For formats that do not record their size. `unpack` gives `None` where `out` is too small.
fn unpacked_growing(
    first_guess: usize,
    most: usize,
    unpack: impl Fn(&mut [u8]) -> Result<Option<usize>>,
) -> Result<Vec<u8>> {
    let mut room = first_guess.clamp(1, most.max(1));
    loop {
        let mut out = zeroed(room)?;
        if let Some(size) = unpack(&mut out)? {
            out.truncate(size);
            return Ok(out);
        }
        ensure(room < most)?;
        room = most.min(4 * room);
    }
}

fn read_all(stream: impl Read) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    stream.take(MAX_CHUNK as u64 + 1).read_to_end(&mut out).map_err(|_| damaged())?;
    within_limit(out.len())?;
    Ok(out)
}

pub fn lz4_compress(input: &[u8]) -> Result<Vec<u8>> {
    packed(input, |out| {
        let (size, room) = (length(input)?, length(out)?);
        let (from, to) = (input.as_ptr().cast(), out.as_mut_ptr().cast());
        // SAFETY: both lengths are those of the slices.
        Ok(unsafe { lz4_sys::LZ4_compress_default(from, to, size, room) }.into())
    })
}

pub fn lz4_decompress(input: &[u8], out: &mut [u8]) -> Result<()> {
    let (size, room) = (length(input)?, length(out)?);
    let (from, to) = (input.as_ptr().cast(), out.as_mut_ptr().cast());
    // SAFETY: both lengths are those of the slices.
    ensure(unsafe { lz4_sys::LZ4_decompress_safe(from, to, size, room) } == room)
}

/// Fails where the input does not shrink.
pub fn blosclz_compress(input: &[u8], level: u32) -> Result<Vec<u8>> {
    packed(input, |out| {
        let (size, room) = (length(input)?, length(out)?);
        let (from, to) = (input.as_ptr().cast(), out.as_mut_ptr().cast());
        // SAFETY: both lengths are those of the slices, and the level indexes a table of ten.
        Ok(unsafe { blosclz_pack(level.clamp(1, 9) as c_int, from, size, to, room, 0) }.into())
    })
}

pub fn blosclz_decompress(input: &[u8], out: &mut [u8]) -> Result<()> {
    let (size, room) = (length(input)?, length(out)?);
    // SAFETY: both lengths are those of the slices.
    let done =
        unsafe { blosclz_unpack(input.as_ptr().cast(), size, out.as_mut_ptr().cast(), room) };
    ensure(done == room)
}

pub fn zlib_compress(input: &[u8], level: u32) -> Result<Vec<u8>> {
    packed(input, |out| {
        let (size, mut room) = (length(input)? as _, length(out)? as _);
        let level = level.min(9) as c_int;
        // SAFETY: both lengths are those of the slices.
        let status = unsafe {
            libz_sys::compress2(out.as_mut_ptr(), &mut room, input.as_ptr(), size, level)
        };
        Ok(if status == libz_sys::Z_OK { room as i64 } else { 0 })
    })
}

pub fn zlib_decompress(input: &[u8], out: &mut [u8]) -> Result<()> {
    let (size, mut room) = (length(input)? as _, length(out)? as _);
    // SAFETY: both lengths are those of the slices.
    let status = unsafe { libz_sys::uncompress(out.as_mut_ptr(), &mut room, input.as_ptr(), size) };
    ensure(status == libz_sys::Z_OK && room as usize == out.len())
}

/// A negative level is stored as its two's complement.
pub fn zstd_compress(input: &[u8], level: u32) -> Result<Vec<u8>> {
    Ok(zstd::bulk::compress(input, level as i32)?)
}

pub fn zstd_decompress(input: &[u8], out: &mut [u8]) -> Result<()> {
    ensure(zstd::bulk::decompress_to_buffer(input, out).is_ok_and(|size| size == out.len()))
}

pub fn zstd_decompress_stream(input: &[u8]) -> Result<Vec<u8>> {
    read_all(zstd::Decoder::with_buffer(input)?)
}

pub fn bzip2_compress(input: &[u8], level: u32) -> Result<Vec<u8>> {
    read_all(bzip2::read::BzEncoder::new(input, bzip2::Compression::new(level.clamp(1, 9))))
}

pub fn bzip2_decompress(input: &[u8]) -> Result<Vec<u8>> {
    read_all(bzip2::read::BzDecoder::new(input))
}

pub fn lzf_compress(input: &[u8]) -> Result<Vec<u8>> {
    packed(input, |out| {
        let (size, room) = (length(input)? as u32, length(out)? as u32);
        let (from, to) = (input.as_ptr().cast(), out.as_mut_ptr().cast());
        // SAFETY: both lengths are those of the slices.
        Ok(unsafe { lzf_sys::lzf_compress(from, size, to, room) }.into())
    })
}

pub fn lzf_decompress(input: &[u8], likely_size: usize) -> Result<Vec<u8>> {
    // The library reads the first byte before it looks at the length.
    ensure(!input.is_empty())?;
    // Three bytes stand for at most 264.
    let most = MAX_CHUNK.min(88 * input.len());
    unpacked_growing(likely_size.max(input.len()), most, |out| {
        let (size, room) = (length(input)? as u32, length(out)? as u32);
        let (from, to) = (input.as_ptr().cast(), out.as_mut_ptr().cast());
        // SAFETY: both lengths are those of the slices.
        let done = unsafe { lzf_sys::lzf_decompress(from, size, to, room) };
        Ok((done > 0).then_some(done as usize))
    })
}

pub fn lzo_compress(input: &[u8]) -> Result<Vec<u8>> {
    lzokay::compress::compress(input).map_err(|_| Error::new("the chunk cannot be compressed"))
}

pub fn lzo_decompress(input: &[u8]) -> Result<Vec<u8>> {
    // One byte stands for at most 255.
    let most = MAX_CHUNK.min(256 * input.len());
    unpacked_growing(8 * input.len(), most, |out| {
        match lzokay::decompress::decompress(input, out) {
            Ok(size) => Ok(Some(size)),
            Err(lzokay::Error::OutputOverrun) => Ok(None),
            Err(_) => Err(damaged()),
        }
    })
}

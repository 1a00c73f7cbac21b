//! The compression filters that HDF5 itself lacks, as plain functions from bytes to bytes.
//!
//! Each takes the filter's parameters as the file stores them. Input is untrusted: a damaged chunk
//! gives an error, and no size that it claims is believed past [`MAX_CHUNK`].

mod bitshuffle;
mod blosc;
mod blosc2;
mod bytes;
mod compressors;
mod lz4;
mod szip;
#[cfg(test)]
mod tests;
mod transpose;
mod zfp;

use crate::error::{Error, Result};
use compressors as with;

/// The codecs count bytes in a C `int`.
const MAX_CHUNK: usize = i32::MAX as usize - 64;

type Coder = fn(parameters: &[u32], input: &[u8]) -> Result<Vec<u8>>;

pub struct Filter {
    /// As registered with the HDF Group.
    pub id: i32,
    pub name: &'static std::ffi::CStr,
    pub decode: Coder,
    pub encode: Option<Coder>,
}

impl Filter {
    /// The file may be the only copy of the values, so each chunk is read back before it is trusted.
    pub fn encode_checked(&self, parameters: &[u32], input: &[u8]) -> Result<Vec<u8>> {
        let encode = self.encode.ok_or_else(|| Error::new("it is built in for reading only"))?;
        let encoded = encode(parameters, input)?;
        if (self.decode)(parameters, &encoded)? != input {
            return Err(Error::new("the chunk would not read back as it was written"));
        }
        Ok(encoded)
    }
}

pub const FILTERS: [Filter; 10] = [
    Filter { id: 4, name: c"szip", decode: szip::decode, encode: Some(szip::encode) },
    Filter {
        id: 305,
        name: c"lzo",
        decode: |_, input| with::lzo_decompress(input),
        encode: Some(|_, input| with::lzo_compress(input)),
    },
    Filter {
        id: 307,
        name: c"bzip2",
        decode: |_, input| with::bzip2_decompress(input),
        encode: Some(|parameters, input| with::bzip2_compress(input, setting(parameters, 0, 9))),
    },
    Filter {
        id: 32000,
        name: c"lzf",
        decode: |parameters, input| with::lzf_decompress(input, setting(parameters, 2, 0) as usize),
        encode: Some(|_, input| with::lzf_compress(input)),
    },
    Filter { id: 32001, name: c"blosc", decode: blosc::decode, encode: Some(blosc::encode) },
    Filter { id: 32004, name: c"lz4", decode: lz4::decode, encode: Some(lz4::encode) },
    Filter {
        id: 32008,
        name: c"bitshuffle",
        decode: bitshuffle::decode,
        encode: Some(bitshuffle::encode),
    },
    Filter { id: 32013, name: c"zfp", decode: zfp::decode, encode: None },
    Filter {
        id: 32015,
        name: c"zstd",
        decode: |_, input| with::zstd_decompress_stream(input),
        encode: Some(|parameters, input| with::zstd_compress(input, setting(parameters, 0, 3))),
    },
    Filter { id: 32026, name: c"blosc2", decode: blosc2::decode, encode: Some(blosc2::encode) },
];

/// Writers leave out the parameters that have their default.
fn setting(parameters: &[u32], position: usize, default: u32) -> u32 {
    parameters.get(position).copied().unwrap_or(default)
}

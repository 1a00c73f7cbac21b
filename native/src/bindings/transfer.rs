use std::io::{Read, Write};

use napi::Env;
use napi::bindgen_prelude::{Buffer, BufferSlice, Float64Array, Object, Uint8Array, Uint32Array};
use napi_derive::napi;

use super::pool::in_pool;
use crate::error::{Error, Result};
use crate::text::csv::{self, Dialect};
use crate::text::usual::{self, Mark, Spelling};

#[napi(object)]
pub struct Records {
    pub bytes: Buffer,
    pub bounds: Uint32Array,
    pub tags: Uint8Array,
    pub firsts: Uint32Array,
    pub widths: Uint32Array,
    pub lines: Float64Array,
    pub used: u32,
    pub line: f64,
}

#[napi]
pub fn split_csv<'env>(
    env: &'env Env,
    text: &[u8],
    separator: u8,
    skips_spaces: bool,
    line: f64,
    is_last: bool,
) -> napi::Result<Object<'env>> {
    let (text, dialect) = (text.to_vec(), Dialect { separator, skips_spaces });
    let finish = |records: csv::Records| Records {
        bytes: records.bytes.into(),
        bounds: records.bounds.into(),
        tags: records.tags.into(),
        firsts: records.firsts.into(),
        widths: records.widths.into(),
        lines: records.lines.into(),
        used: records.used as u32,
        line: records.line,
    };
    in_pool(env, move || Ok(csv::split(&text, dialect, line, is_last)), finish)
}

#[napi(object)]
pub struct UsualCells {
    /// The rows that were not read.
    pub rest: Uint32Array,
    pub is_clear: bool,
    pub doubtful_row: i32,
}

/// Reads cell `r`, from `starts[r]` to `ends[r]`, into eight bytes of `values`.
#[napi(catch_unwind)]
pub fn read_usual(
    bytes: &[u8],
    starts: &[u32],
    ends: &[u32],
    spelling: String,
    mut values: BufferSlice,
) -> napi::Result<UsualCells> {
    let spelling: Spelling = serde_json::from_str(&spelling).map_err(Error::from)?;
    let (mut rest, mut is_clear, mut doubtful_row) = (Vec::new(), false, -1);

    for (row, slot) in values.as_chunks_mut().0.iter_mut().enumerate() {
        let cell = &bytes[starts[row] as usize..ends[row] as usize];
        let bits = match spelling {
            Spelling::Integer { signed } => usual::integer(cell, signed),
            Spelling::Time { digits, offsets } => usual::time(cell, digits, offsets),
            Spelling::Float { mark } => usual::float(cell, mark as u8).map(|(value, shown)| {
                is_clear |= shown == Mark::Clear;
                if shown == Mark::Doubtful {
                    doubtful_row = row as i32;
                }
                value.to_bits()
            }),
        };
        match bits {
            Some(bits) => *slot = bits.to_ne_bytes(),
            None => rest.push(row as u32),
        }
    }
    Ok(UsualCells { rest: rest.into(), is_clear, doubtful_row })
}

fn frame(codec: &str, packs: bool, bytes: &[u8]) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    match (codec, packs) {
        ("zstd", true) => out = zstd::bulk::compress(bytes, 3)?,
        ("zstd", false) => zstd::stream::copy_decode(bytes, &mut out)?,
        (_, true) => {
            let mut encoder = lz4_flex::frame::FrameEncoder::new(&mut out);
            encoder.write_all(bytes)?;
            encoder.finish().map_err(Error::new)?;
        }
        (_, false) => drop(lz4_flex::frame::FrameDecoder::new(bytes).read_to_end(&mut out)?),
    }
    Ok(out)
}

/// Makes or opens one frame of `zstd` or `lz4`, as Arrow files hold them.
#[napi(catch_unwind)]
pub fn code_frame(codec: String, packs: bool, bytes: &[u8]) -> napi::Result<Buffer> {
    Ok(frame(&codec, packs, bytes)?.into())
}

/// Compresses one page of a Parquet file with `snappy`, `lz4` or `zstd`.
#[napi]
pub fn pack_page<'env>(env: &'env Env, codec: String, bytes: &[u8]) -> napi::Result<Object<'env>> {
    let bytes = bytes.to_vec();
    let pack = move || match codec.as_str() {
        "snappy" => snap::raw::Encoder::new().compress_vec(&bytes).map_err(Error::new),
        "lz4" => Ok(lz4_flex::block::compress(&bytes)),
        _ => frame("zstd", true, &bytes),
    };
    in_pool(env, pack, Buffer::from)
}

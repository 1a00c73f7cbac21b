use std::io::{Read, Write};

use napi::Env;
use napi::bindgen_prelude::{Buffer, Float64Array, Object, Uint8Array, Uint32Array};
use napi_derive::napi;

use super::pool::in_pool;
use crate::csv::{self, Dialect};
use crate::error::{Error, Result};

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

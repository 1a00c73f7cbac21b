use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

use super::Field;
use super::field::Class;
use super::reader::Reader;
use crate::error::Result;

pub enum Rows {
    Span(Range<u64>),
    /// Rising.
    Listed(Vec<u64>),
}

impl Rows {
    pub fn runs(&self) -> impl Iterator<Item = Range<u64>> {
        let (span, list) = match self {
            Self::Span(span) => (Some(span.clone()), &[][..]),
            Self::Listed(list) => (None, &list[..]),
        };
        let runs = list.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len() as u64);
        span.into_iter().chain(runs)
    }
}

/// The stored values of one field, side by side. Where the field is no number, `bytes` holds each
/// distinct value once, and `codes` says which of them a row has.
#[derive(Default)]
pub struct Strip {
    pub bytes: Vec<u8>,
    pub codes: Option<Vec<u32>>,
}

#[derive(Default)]
struct Packer {
    strip: Strip,
    short: HashMap<u128, u32>,
    long: HashMap<Box<[u8]>, u32>,
}

impl Packer {
    fn add(&mut self, values: &[u8], count: usize, stride: usize, size: usize) {
        let Strip { bytes, codes } = &mut self.strip;
        let starts = (0..count).map(|row| row * stride);

        let Some(codes) = codes else {
            return match size {
                _ if size == stride => bytes.extend_from_slice(&values[..count * size]),
                8 => starts.for_each(|at| bytes.extend_from_slice(&values[at..at + 8])),
                4 => starts.for_each(|at| bytes.extend_from_slice(&values[at..at + 4])),
                _ => starts.for_each(|at| bytes.extend_from_slice(&values[at..at + size])),
            };
        };

        for at in starts {
            let value = &values[at..at + size];
            let mut admit = || {
                bytes.extend_from_slice(value);
                (bytes.len() / size - 1) as u32
            };
            codes.push(if size <= 16 {
                *self.short.entry(word(&values[at..], size)).or_insert_with(admit)
            } else if let Some(&code) = self.long.get(value) {
                code
            } else {
                *self.long.entry(value.into()).or_insert(admit())
            });
        }
    }
}

/// The first `size` bytes, in one load where 16 are there to be read.
fn word(bytes: &[u8], size: usize) -> u128 {
    let whole = bytes.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; 16];
        padded[..size].copy_from_slice(&bytes[..size]);
        padded
    });
    u128::from_le_bytes(whole) << (128 - 8 * size)
}

pub fn gather(fields: &[Arc<Field>], rows: &Rows) -> Result<Vec<Strip>> {
    let count = match rows {
        Rows::Span(span) => (span.end - span.start) as usize,
        Rows::Listed(list) => list.len(),
    };
    let empty = |field: &Arc<Field>| match field.encoding.class {
        Class::Bytes => Strip { bytes: Vec::new(), codes: Some(Vec::with_capacity(count)) },
        _ => Strip { bytes: Vec::with_capacity(count * field.encoding.size), codes: None },
    };
    let mut packers: Vec<_> =
        fields.iter().map(|field| Packer { strip: empty(field), ..Packer::default() }).collect();

    let mut reader = Reader::new(fields);
    for mut run in rows.runs() {
        while !run.is_empty() {
            let end = reader.next_boundary(run.start).min(run.end);
            for (position, (field, packer)) in fields.iter().zip(&mut packers).enumerate() {
                let values = reader.values(position, run.start)?;
                packer.add(
                    values,
                    (end - run.start) as usize,
                    field.track.stride,
                    field.encoding.size,
                );
            }
            run.start = end;
        }
    }
    Ok(packers.into_iter().map(|packer| packer.strip).collect())
}

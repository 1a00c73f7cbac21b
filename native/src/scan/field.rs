use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use serde::Deserialize;

use super::Track;
use crate::error::{Error, Result};

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub enum Class {
    Signed,
    /// Signed, with the least value standing for a gap.
    SignedWithGap,
    Unsigned,
    Float,
    Bytes,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Encoding {
    pub class: Class,
    /// From the start of a piece to the value in its first row.
    pub offset: usize,
    pub size: usize,
    pub is_big_endian: bool,
}

/// What one piece holds of a field. Gaps are kept apart, or a single NaN would spoil the bounds.
#[derive(Clone, Copy)]
pub struct Zone {
    pub least: i64,
    pub most: i64,
    pub has_gaps: bool,
}

/// One value in each row of a track.
///
/// A number is compared by its *key*, an `i64` in the same order: a signed integer itself, an
/// unsigned one less 2⁶³, and a float's bits with all but the sign inverted where it is negative.
pub struct Field {
    pub track: Arc<Track>,
    pub encoding: Encoding,
    pub zones: Vec<OnceLock<Zone>>,
}

impl Field {
    pub fn new(track: Arc<Track>, encoding: Encoding) -> Result<Self> {
        let Encoding { class, offset, size, .. } = encoding;
        let is_known = match class {
            Class::Bytes => size > 0,
            Class::Float => matches!(size, 4 | 8),
            _ => matches!(size, 1 | 2 | 4 | 8),
        };
        if !is_known || offset % track.stride + size > track.stride {
            return Err(Error::new("the field does not fit its rows"));
        }

        let count = if class == Class::Bytes { 0 } else { track.pieces.len() };
        Ok(Self { track, encoding, zones: vec![OnceLock::new(); count] })
    }

    /// The keys of all values but gaps.
    pub fn usual(&self) -> RangeInclusive<i64> {
        let infinity = match (self.encoding.class, self.encoding.size) {
            (Class::Float, 4) => f32::INFINITY.to_bits().into(),
            (Class::Float, _) => f64::INFINITY.to_bits() as i64,
            (Class::SignedWithGap, _) => return i64::MIN + 1..=i64::MAX,
            _ => return i64::MIN..=i64::MAX,
        };
        !infinity..=infinity
    }

    /// Fills `out` from `values`, which begins with the first of them.
    pub fn keys(&self, values: &[u8], out: &mut [i64]) {
        match self.encoding.size {
            1 => self.load::<1>(values, out),
            2 => self.load::<2>(values, out),
            4 => self.load::<4>(values, out),
            _ => self.load::<8>(values, out),
        }
    }

    /// The numbers that `keys` stand for, times `factor`. A gap is NaN.
    pub fn numbers(&self, keys: &[i64], factor: f64, out: &mut [f64]) {
        fn fill(keys: &[i64], factor: f64, out: &mut [f64], number: impl Fn(i64) -> f64) {
            out.iter_mut().zip(keys).for_each(|(out, &key)| *out = number(key) * factor);
        }

        match (self.encoding.class, self.encoding.size) {
            (Class::Float, 4) => fill(keys, factor, out, |key| {
                f32::from_bits((key ^ (key >> 63) & i64::from(i32::MAX)) as u32).into()
            }),
            (Class::Float, _) => {
                fill(keys, factor, out, |key| f64::from_bits((key ^ (key >> 63) & i64::MAX) as u64))
            }
            (Class::Unsigned, _) => fill(keys, factor, out, |key| (key ^ i64::MIN) as u64 as f64),
            (Class::SignedWithGap, _) => {
                fill(keys, factor, out, |key| if key == i64::MIN { f64::NAN } else { key as f64 })
            }
            _ => fill(keys, factor, out, |key| key as f64),
        }
    }

    fn load<const SIZE: usize>(&self, values: &[u8], out: &mut [i64]) {
        let Encoding { class, is_big_endian, .. } = self.encoding;
        let (stride, spare) = (self.track.stride, 64 - 8 * SIZE as u32);
        assert!(out.is_empty() || (out.len() - 1) * stride + SIZE <= values.len());

        // Each value goes to the top of its word, from where a shift extends it.
        for (row, key) in out.iter_mut().enumerate() {
            let mut word = [0; 8];
            // SAFETY: the assertion above covers the last row.
            word[..SIZE].copy_from_slice(unsafe {
                values.get_unchecked(row * stride..row * stride + SIZE)
            });
            *key = if is_big_endian {
                i64::from_be_bytes(word)
            } else {
                i64::from_le_bytes(word) << spare
            };
        }

        match class {
            Class::Unsigned => {
                out.iter_mut().for_each(|key| *key = (*key as u64 >> spare) as i64 ^ i64::MIN)
            }
            Class::Float => {
                out.iter_mut().for_each(|key| *key = (*key ^ (*key >> 63) & i64::MAX) >> spare)
            }
            _ => out.iter_mut().for_each(|key| *key >>= spare),
        }
    }
}

impl Zone {
    pub const EMPTY: Self = Self { least: i64::MAX, most: i64::MIN, has_gaps: false };

    pub fn widen(&mut self, keys: &[i64], usual: &RangeInclusive<i64>) {
        let bounds = |(least, most): (i64, i64), &key: &i64| (least.min(key), most.max(key));
        let (mut least, mut most) = keys.iter().fold((self.least, self.most), bounds);

        if least < *usual.start() || most > *usual.end() {
            self.has_gaps = true;
            let present = keys.iter().filter(|key| usual.contains(key));
            (least, most) = present.fold((self.least, self.most), bounds);
        }
        (self.least, self.most) = (least, most);
    }
}

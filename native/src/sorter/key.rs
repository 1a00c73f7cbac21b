use serde::Deserialize;

use crate::error::{Error, Result};
use crate::scan::{Class, Encoding};

const SIGN: u64 = 1 << 63;

/// As NumPy sorts: the two zeros are equal, and NaN comes last. `descending` is the exact reverse.
#[derive(Deserialize)]
pub struct Order {
    /// The size of one.
    pub record: usize,
    pub field: Encoding,
    pub descending: bool,
}

impl Order {
    pub(super) fn check(&self) -> Result<()> {
        let Encoding { class, offset, size, .. } = self.field;
        let is_known = match class {
            Class::Bytes => size > 0,
            Class::Float => matches!(size, 2 | 4 | 8),
            _ => matches!(size, 1..=8),
        };
        match is_known && offset + size <= self.record {
            true => Ok(()),
            false => Err(Error::new("the field does not fit its records")),
        }
    }

    pub(super) fn key_size(&self) -> usize {
        self.field.size + 8
    }

    pub(super) fn entry_size(&self) -> usize {
        self.key_size() + self.record
    }

    pub(super) fn push_key(&self, record: &[u8], number: u64, out: &mut Vec<u8>) {
        let Encoding { class, offset, size, .. } = self.field;
        let (value, start) = (&record[offset..][..size], out.len());
        match class {
            Class::Bytes => out.extend_from_slice(value),
            _ => out.extend_from_slice(&self.rank_of(value).to_be_bytes()[..size]),
        }

        out.extend(number.to_be_bytes());
        if self.descending {
            out[start..].iter_mut().for_each(|byte| *byte = !*byte);
        }
    }

    pub(super) fn number_in(&self, key: &[u8]) -> u64 {
        let number = key.last_chunk().map_or(0, |&bytes| u64::from_be_bytes(bytes));
        if self.descending { !number } else { number }
    }

    /// An unsigned number in the value's order, at the top of a word.
    fn rank_of(&self, value: &[u8]) -> u64 {
        let mut word = [0; 8];
        word[..value.len()].copy_from_slice(value);
        let bits = match self.field.is_big_endian {
            true => u64::from_be_bytes(word),
            false => u64::from_le_bytes(word) << (64 - 8 * value.len()),
        };

        let infinity: u64 = match value.len() {
            2 => 0x7c00 << 48,
            4 => 0x7f80 << 48,
            _ => 0x7ff0 << 48,
        };
        match self.field.class {
            Class::Unsigned => bits,
            Class::Float if bits & !SIGN > infinity => u64::MAX,
            Class::Float if bits > SIGN => !bits,
            Class::Float => bits | SIGN,
            _ => bits ^ SIGN,
        }
    }
}

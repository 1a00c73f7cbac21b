use std::ops::Range;
use std::sync::Arc;

use super::field::Zone;
use super::reader::Reader;
use super::{Field, Plan};
use crate::error::Result;

/// Rows tested at a time: their keys and flags stay in the first-level cache.
const BLOCK: usize = 1024;

pub struct Selected {
    /// Counted from the first row that was asked for.
    pub rows: Vec<u32>,
    pub decoded: u32,
}

struct Test<'a> {
    reader: Reader<'a>,
    keys: [i64; BLOCK],
    /// For each field, the zone of its piece so far, and the row that it has reached.
    growing: Vec<(Zone, u64)>,
}

pub fn select(plan: &Plan, fields: &[Arc<Field>], rows: Range<u64>) -> Result<Selected> {
    let growing = vec![(Zone::EMPTY, 0); fields.len()];
    let mut test = Test { reader: Reader::new(fields), keys: [0; BLOCK], growing };
    let mut found = Vec::new();

    let mut start = rows.start;
    while start < rows.end {
        let end = test.reader.next_boundary(start).min(rows.end);
        let offset = |row: u64| (row - rows.start) as u32;

        match plan.verdict(fields, start) {
            Some(false) => {}
            Some(true) => found.extend(offset(start)..offset(end)),
            None => {
                for first in (start..end).step_by(BLOCK) {
                    let mut flags = [1; BLOCK];
                    let live = &mut flags[..BLOCK.min((end - first) as usize)];
                    test.narrow(plan, first, live)?;
                    each_set(live, |row| found.push(offset(first) + row as u32));
                }
            }
        }
        start = end;
    }
    Ok(Selected { rows: found, decoded: test.reader.decoded })
}

/// Passes over eight clear flags at a time.
fn each_set(flags: &[u8], mut visit: impl FnMut(usize)) {
    let (words, rest) = flags.as_chunks::<8>();
    for (position, word) in words.iter().enumerate() {
        let mut bits = u64::from_le_bytes(*word);
        while bits != 0 {
            visit(8 * position + bits.trailing_zeros() as usize / 8);
            bits &= bits - 1;
        }
    }
    (0..rest.len()).filter(|&at| rest[at] != 0).for_each(|at| visit(8 * words.len() + at));
}

impl Test<'_> {
    /// Clears the flag of each row, from `first` on, where the plan does not hold.
    fn narrow(&mut self, plan: &Plan, first: u64, live: &mut [u8]) -> Result<()> {
        let mut copy = [0; BLOCK];
        let copy = &mut copy[..live.len()];

        match plan {
            Plan::All(parts) => {
                for part in parts {
                    if live.contains(&1) {
                        self.narrow(part, first, live)?;
                    }
                }
            }
            Plan::Not(part) => {
                copy.copy_from_slice(live);
                self.narrow(part, first, copy)?;
                live.iter_mut().zip(copy).for_each(|(flag, held)| *flag &= !*held);
            }
            Plan::Within { field, ranges } => {
                let keys = self.keys(*field, first, live.len())?;
                if let [[low, high]] = ranges[..] {
                    let width = high.wrapping_sub(low) as u64;
                    for (flag, key) in live.iter_mut().zip(keys) {
                        *flag &= u8::from(key.wrapping_sub(low) as u64 <= width);
                    }
                } else {
                    copy.copy_from_slice(live);
                    each_set(copy, |row| {
                        let next =
                            ranges.get(ranges.partition_point(|&[_, high]| high < keys[row]));
                        live[row] = next.is_some_and(|&[low, _]| low <= keys[row]).into();
                    });
                }
            }
            Plan::Among { field, padding, texts } => {
                let Field { track, encoding, .. } = &*self.reader.fields[*field];
                let values = self.reader.values(*field, first)?;
                copy.copy_from_slice(live);
                each_set(copy, |row| {
                    let stored = &values[row * track.stride..][..encoding.size];
                    live[row] = texts.contains(padding.trim(stored)).into();
                });
            }
        }
        Ok(())
    }

    /// The keys of a block. On the way, a piece that passes here whole gets its zone.
    fn keys(&mut self, position: usize, first: u64, count: usize) -> Result<&[i64]> {
        let field = &self.reader.fields[position];
        let keys = &mut self.keys[..count];
        field.keys(self.reader.values(position, first)?, keys);

        let piece = field.track.piece_of(first);
        if field.zones[piece].get().is_none() {
            let (rows, (zone, reached)) = (field.track.rows_of(piece), &mut self.growing[position]);
            if first == rows.start {
                (*zone, *reached) = (Zone::EMPTY, first);
            }
            if first == *reached {
                zone.widen(keys, &field.usual());
                *reached += count as u64;
            }
            if *reached == rows.end {
                field.zones[piece].get_or_init(|| *zone);
            }
        }
        Ok(keys)
    }
}

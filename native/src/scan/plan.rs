use std::sync::Arc;

use foldhash::HashSet;
use serde::{Deserialize, Deserializer};

use super::Field;
use super::field::Zone;

/// What follows a fixed string that is shorter than its room.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Padding {
    Null,
    Space,
    Terminated,
}

/// A condition on the fields of a row. `field` is a position in the list that comes with the plan.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Plan {
    All(Vec<Plan>),
    Not(Box<Plan>),
    /// The key lies in one of these ranges, which hold both their ends, rise, and do not touch.
    Within {
        field: usize,
        #[serde(deserialize_with = "from_digits")]
        ranges: Vec<[i64; 2]>,
    },
    Among {
        field: usize,
        padding: Padding,
        texts: HashSet<Vec<u8>>,
    },
}

/// JavaScript writes 64-bit integers as strings.
fn from_digits<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<[i64; 2]>, D::Error> {
    let ranges = Vec::<[String; 2]>::deserialize(from)?.into_iter();
    let parsed = ranges.map(|[low, high]| Ok([low.parse()?, high.parse()?]));
    parsed.collect::<Result<_, std::num::ParseIntError>>().map_err(serde::de::Error::custom)
}

impl Plan {
    /// The answer for all rows that share their pieces with `row`, where the zones tell it.
    pub fn verdict(&self, fields: &[Arc<Field>], row: u64) -> Option<bool> {
        match self {
            Self::All(parts) => {
                let mut all = Some(true);
                for part in parts {
                    match part.verdict(fields, row) {
                        Some(false) => return Some(false),
                        Some(true) => {}
                        None => all = None,
                    }
                }
                all
            }
            Self::Not(part) => part.verdict(fields, row).map(|holds| !holds),
            Self::Within { field, ranges } => {
                let field = &fields[*field];
                zone_verdict(field, field.zones[field.track.piece_of(row)].get()?, ranges)
            }
            Self::Among { .. } => None,
        }
    }
}

fn zone_verdict(field: &Field, zone: &Zone, ranges: &[[i64; 2]]) -> Option<bool> {
    let usual = field.usual();
    let takes_gaps = [ranges.first(), ranges.last()]
        .into_iter()
        .flatten()
        .flatten()
        .any(|key| !usual.contains(key));

    match ranges.get(ranges.partition_point(|&[_, high]| high < zone.least)) {
        Some(&[low, high]) if low <= zone.most => {
            (low <= zone.least && zone.most <= high && !zone.has_gaps).then_some(true)
        }
        _ => (!(zone.has_gaps && takes_gaps)).then_some(false),
    }
}

impl Padding {
    pub fn trim(self, stored: &[u8]) -> &[u8] {
        let end = match self {
            Self::Terminated => stored.iter().position(|&byte| byte == 0).unwrap_or(stored.len()),
            Self::Null => stored.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1),
            Self::Space => {
                stored.iter().rposition(|&byte| byte & !b' ' != 0).map_or(0, |last| last + 1)
            }
        };
        &stored[..end]
    }
}

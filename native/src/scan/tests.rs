use std::io::Write;
use std::sync::Arc;

use serde_json::{from_value, json};

use super::*;
use crate::chunks::{Piece, Pipeline};
use crate::pages::{Disk, Snapshot};

const ROWS_A_PIECE: u64 = 1500;
/// A byte of padding, then a big-endian float.
const STRIDE: usize = 9;

fn field_of(values: &[f64]) -> Arc<Field> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    let rows = values.iter().flat_map(|value| [&[7][..], &value.to_be_bytes()].concat());
    file.write_all(&rows.collect::<Vec<_>>()).unwrap();

    let piece_size = ROWS_A_PIECE as usize * STRIDE;
    let pieces = values.chunks(ROWS_A_PIECE as usize).enumerate().map(|(number, rows)| Piece {
        address: (number * piece_size) as u64,
        size: (rows.len() * STRIDE) as u64,
        skipped: 0,
    });
    let track = Track {
        snapshot: Snapshot::of(Arc::new(Disk::open(file.path()).unwrap())),
        pieces: pieces.collect(),
        pipeline: Pipeline::default(),
        rows: values.len() as u64,
        rows_a_piece: ROWS_A_PIECE,
        stride: STRIDE,
        piece_size,
    };
    let encoding = json!({ "class": "float", "offset": 1, "size": 8, "isBigEndian": true });
    Arc::new(Field::new(Arc::new(track), from_value(encoding).unwrap()).unwrap())
}

fn key(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

#[test]
fn zones_skip_pieces_and_change_no_answer() {
    let mut random = fastrand::Rng::with_seed(5);
    let values: Vec<f64> = (0..20_000)
        .map(|row| if random.u16(..3000) == 0 { f64::NAN } else { f64::from(row - 9000) / 7.0 })
        .collect();
    let fields = [field_of(&values)];

    let mut decoded = 0;
    for round in 0..200 {
        let low = random.f64() * 3200.0 - 1500.0;
        let high = low + random.f64() * 500.0;
        let within = Plan::Within { field: 0, ranges: vec![[key(low), key(high)]] };
        let is_negated = round % 2 == 1;
        let plan = if is_negated { Plan::Not(Box::new(within)) } else { within };
        let rows = random.u64(..4000)..random.u64(16_000..=20_000);

        let holds = |row: &u64| (low..=high).contains(&values[*row as usize]) != is_negated;
        let expected: Vec<_> =
            rows.clone().filter(holds).map(|row| (row - rows.start) as u32).collect();
        let selected = select(&plan, &fields, rows).unwrap();
        assert_eq!(selected.rows, expected);
        decoded += selected.decoded;
    }
    assert!(decoded < 200 * 4, "{decoded} pieces were read");
}

#[test]
fn listed_rows_come_in_their_stored_bytes() {
    let values: Vec<f64> = (0..4000).map(f64::from).collect();
    let listed = vec![0, 1, 1499, 1500, 1501, 3999];
    let expected: Vec<u8> = listed.iter().flat_map(|&row| (row as f64).to_be_bytes()).collect();
    assert_eq!(gather(&[field_of(&values)], &Rows::Listed(listed)).unwrap()[0].bytes, expected);
}

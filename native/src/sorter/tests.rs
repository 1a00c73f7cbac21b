use super::*;
use crate::scan::{Class, Encoding};

#[test]
fn sorts_as_the_standard_library_does_within_any_budget() {
    let mut random = fastrand::Rng::with_seed(7);
    let special = [f32::NAN, -f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 0.0, -0.0];

    for round in 0..60 {
        let value = |_| match random.usize(..20) {
            rare @ ..6 => special[rare],
            _ => f32::from(random.i8(..)) / 3.0,
        };
        let values: Vec<f32> = (0..round * 13).map(value).collect();
        let (descending, is_big_endian) = (random.bool(), random.bool());
        let field = Encoding { class: Class::Float, offset: 1, size: 4, is_big_endian };
        let record = |value: &f32| {
            let bytes = if is_big_endian { value.to_be_bytes() } else { value.to_le_bytes() };
            [&[7][..], &bytes].concat()
        };

        let order = Order { record: 5, field, descending };
        let sorter = Sorter { budget: random.usize(..4000), ..Sorter::new(order).unwrap() };
        for (number, batch) in values.chunks(50).enumerate().rev() {
            let records: Vec<u8> = batch.iter().flat_map(record).collect();
            sorter.add(&records, 50 * number as u64).unwrap();
        }

        let mut expected: Vec<usize> = (0..values.len()).collect();
        expected.sort_by(|&a, &b| {
            let (a, b) = (values[a], values[b]);
            a.partial_cmp(&b).unwrap_or(a.is_nan().cmp(&b.is_nan()))
        });
        if descending {
            expected.reverse();
        }
        for rows in expected.chunks(37) {
            let (records, numbers) = sorter.take(37).unwrap();
            assert_eq!(numbers, rows.iter().map(|&row| row as f64).collect::<Vec<_>>());
            assert_eq!(
                records,
                rows.iter().flat_map(|&row| record(&values[row])).collect::<Vec<_>>()
            );
        }
        assert!(sorter.take(1).unwrap().1.is_empty());
    }
}

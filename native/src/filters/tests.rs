//! That other programs agree with these filters is tested in test/interop/filters.test.ts.

use fastrand::Rng;

use super::{FILTERS, Filter};

/// Runs, ramps and noise, in elements of `element` bytes.
fn sample(rng: &mut Rng, element: usize, count: usize) -> Vec<u8> {
    let kind = rng.u8(..3);
    let byte = |at: usize| match kind {
        0 => 7,
        1 => (at / element / (1 + at % element)) as u8,
        _ => rng.u8(..),
    };
    (0..element * count).map(byte).collect()
}

fn case(filter: &Filter, rng: &mut Rng) -> (Vec<u32>, Vec<u8>) {
    let element = 1 << rng.u32(..4);
    let (rows, columns) = (rng.u32(1..40), rng.u32(1..90));
    let size = element * rows * columns;
    let (level, shuffle) = (rng.u32(..10), rng.u32(..3));
    let mut pick = |choices: &[u32]| choices[rng.usize(..choices.len())];

    let parameters = match filter.id {
        4 => vec![pick(&[4, 32]) | pick(&[8, 16]), pick(&[8, 10, 32]), 8 * element, columns],
        32001 => vec![2, 2, element, size, level, shuffle, pick(&[0, 1, 2, 3, 4, 5])],
        32004 => vec![pick(&[0, 100])],
        32008 => vec![0, 4, element, pick(&[0, 64]), pick(&[0, 2, 3])],
        32026 => {
            let all = [1, 0, element, size, level, shuffle, pick(&[0, 1, 4, 5]), 2, rows, columns];
            all[..pick(&[7, 10]) as usize].to_vec()
        }
        _ => vec![level],
    };
    (parameters, sample(rng, element as usize, (rows * columns) as usize))
}

fn each_encoded(check: impl Fn(&Filter, &[u32], &[u8], Vec<u8>, &mut Rng)) {
    for filter in &FILTERS {
        let Some(encode) = filter.encode else { continue };
        let mut rng = Rng::with_seed(filter.id as u64);
        for _ in 0..150 {
            let (parameters, plain) = case(filter, &mut rng);
            let encoded = encode(&parameters, &plain).unwrap();
            check(filter, &parameters, &plain, encoded, &mut rng);
        }
    }
}

#[test]
fn decoding_gives_back_what_was_encoded() {
    each_encoded(|filter, parameters, plain, encoded, _| {
        let decoded = (filter.decode)(parameters, &encoded).unwrap();
        assert!(decoded == plain, "{:?} with {parameters:?}", filter.name);
    });
}

#[test]
fn a_chunk_that_is_cut_off_never_gives_other_values() {
    each_encoded(|filter, parameters, plain, encoded, rng| {
        let decoded = (filter.decode)(parameters, &encoded[..rng.usize(..encoded.len())]);
        // Some formats record no size. HDF5 then finds the result too short.
        let is_noticed = decoded.map_or(true, |bytes| bytes.len() < plain.len() || bytes == plain);
        assert!(is_noticed, "{:?} with {parameters:?}", filter.name);
    });
}

#[test]
fn a_damaged_chunk_causes_no_panic() {
    each_encoded(|filter, parameters, _, mut encoded, rng| {
        let at = rng.usize(..encoded.len().min(200));
        encoded[at] ^= 1 << rng.u8(..8);
        let outcome = std::panic::catch_unwind(|| (filter.decode)(parameters, &encoded).is_ok());
        assert!(outcome.is_ok(), "{:?} with {parameters:?}", filter.name);
    });
}

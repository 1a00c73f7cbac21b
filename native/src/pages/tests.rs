use std::fs;
use std::sync::Arc;

use fastrand::Rng;
use tempfile::NamedTempFile;

use super::*;

const SPAN: usize = 6 * PAGE_SIZE;

fn on_disk(bytes: &[u8]) -> (NamedTempFile, Snapshot) {
    let file = NamedTempFile::new().unwrap();
    fs::write(file.path(), bytes).unwrap();
    let disk = Disk::open(file.path()).unwrap();
    (file, Snapshot::of(Arc::new(disk)))
}

/// Half of all positions lie on or beside a page boundary, where the mistakes would be.
fn position(random: &mut Rng) -> usize {
    if random.bool() {
        random.usize(..SPAN)
    } else {
        (random.usize(..6) * PAGE_SIZE + random.usize(..3)).saturating_sub(1)
    }
}

fn noise(random: &mut Rng) -> Vec<u8> {
    let mut bytes = vec![0; position(random)];
    random.fill(&mut bytes);
    bytes
}

fn assert_holds(snapshot: &Snapshot, model: &[u8], random: &mut Rng) {
    assert_eq!(snapshot.length(), model.len() as u64);

    let mut padded = model.to_vec();
    padded.resize(3 * SPAN, 0);
    for (offset, count) in [(0, padded.len()), (position(random), position(random))] {
        let mut read = vec![0xAA; count];
        snapshot.read(offset as u64, &mut read).unwrap();
        assert!(read == padded[offset..offset + count], "{count} bytes at {offset} differ");
    }
}

fn random_transaction(before: &Snapshot, model: &mut Vec<u8>, random: &mut Rng) -> Layer {
    let mut draft = Draft::new(before.clone());
    if random.bool() {
        draft.shelf = page::Shelf::within(0);
    }

    for _ in 0..random.usize(1..6) {
        let at = position(random);
        if random.usize(..3) == 0 {
            draft.resize(at as u64).unwrap();
            model.resize(at, 0);
        } else {
            let mut bytes = noise(random);
            bytes.push(1);
            draft.write(at as u64, &bytes).unwrap();
            model.resize(model.len().max(at + bytes.len()), 0);
            model[at..at + bytes.len()].copy_from_slice(&bytes);
        }
        assert_holds(draft.content(), model, random);
    }
    draft.to_layer().unwrap()
}

fn stored_and_loaded(layer: &Layer) -> Layer {
    let mut loaded = Layer::new(layer.floor, layer.length);
    for first in (0..layer.page_count()).step_by(2) {
        loaded.import_pages(&layer.export_pages(first, 2).unwrap()).unwrap();
    }
    loaded
}

#[test]
fn every_snapshot_matches_a_plain_byte_vector() {
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let original = noise(random);
        let (file, first) = on_disk(&original);
        let mut states = vec![(first, original.clone())];

        for _ in 0..8 {
            let (before, mut model) = states.last().unwrap().clone();
            let layer = random_transaction(&before, &mut model, random);
            let layer = if random.bool() { stored_and_loaded(&layer) } else { layer };
            states.push((before.with(&layer).unwrap(), model));
        }

        for (snapshot, model) in &states {
            assert_holds(snapshot, model, random);
            assert_holds(&states[0].0.with(&snapshot.changes()).unwrap(), model, random);
        }
        assert!(fs::read(file.path()).unwrap() == original);
    }
}

#[test]
fn an_inverse_restores_the_old_bytes_over_a_saved_file() {
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let original = noise(random);
        let (_file, before) = on_disk(&original);

        let mut changed = original.clone();
        let layer = random_transaction(&before, &mut changed, random);
        let inverse = before.inverse(&layer).unwrap();

        let (_saved_file, saved) = on_disk(&changed);
        let undone = saved.with(&inverse).unwrap();
        assert_holds(&undone, &original, random);
        assert_holds(&before.with(&saved.inverse(&inverse).unwrap()).unwrap(), &changed, random);
    }
}

#[test]
fn a_file_shortened_by_another_program_is_an_error_and_not_zeros() {
    let (file, snapshot) = on_disk(&[7; 100]);
    file.as_file().set_len(10).unwrap();

    let error = snapshot.read(0, &mut [0; 100]).unwrap_err();
    assert!(error.to_string().contains("shortened"));
}

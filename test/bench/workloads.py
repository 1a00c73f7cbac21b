"""Writes one benchmark file with the library that users would write it with.

workloads.py PATH KIND COUNT [COMPLIB]
"""

import sys

import h5py
import numpy as np
import pandas as pd

ROWS_A_BATCH = 1_000_000
DATA_COLUMNS = ["image_id", "marking", "angle", "created"]


def survey_batches(rows):
    """A citizen-science survey. Each batch is seeded by its first row."""
    images = np.array([f"IMG_{number:06d}" for number in range(20_000)], object)
    markings = np.array(["fan", "blotch", "interesting", "none"], object)

    for first in range(0, rows, ROWS_A_BATCH):
        index = np.arange(first, min(rows, first + ROWS_A_BATCH))
        draw, size = np.random.default_rng(first), len(index)

        batch = pd.DataFrame(index=index)
        batch["image_id"] = images[draw.integers(0, len(images), size)]
        batch["marking"] = markings[draw.integers(0, len(markings), size)]
        batch["angle"] = draw.uniform(0, 180, size).round(2)
        batch["created"] = np.datetime64("2020-01-01", "ns") + index * np.timedelta64(3, "s")
        batch["x"] = draw.normal(400, 90, size).round(1)
        batch["y"] = draw.normal(300, 70, size).round(1)
        batch["votes"] = draw.poisson(12, size)
        yield batch


def table(path, rows, complib=None):
    with pd.HDFStore(path, "w", complib=complib, complevel=5 if complib else None) as store:
        for batch in survey_batches(rows):
            store.append("df", batch, data_columns=DATA_COLUMNS, index=False, expectedrows=rows)


def indexed(path, rows, complib=None):
    """With the indexes that pandas makes unless it is told not to."""
    table(path, rows, complib)
    with pd.HDFStore(path, "a") as store:
        store.create_table_index("df", columns=["angle", "marking"])


def csv(path, rows):
    """The same survey. pyarrow writes it, since pandas would take minutes for the large one."""
    import pyarrow as pa
    import pyarrow.csv

    with open(path, "wb") as file:
        for number, batch in enumerate(survey_batches(rows)):
            if number == 0:
                file.write(",".join(batch).encode() + b"\n")
            batch["created"] = batch["created"].dt.as_unit("s")
            options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
            pyarrow.csv.write_csv(pa.Table.from_pandas(batch, preserve_index=False), file, options)


def wide(path, columns):
    values = np.arange(100_000 * columns).reshape(-1, columns)
    pd.DataFrame(values).add_prefix("c").to_hdf(path, key="df", mode="w", format="table")


def group(path, members):
    with h5py.File(path, "w") as file:
        runs = file.create_group("runs")
        for number in range(members):
            runs[f"run_{number}"] = np.arange(number, number + 4, dtype="i4")


def long(path, rows):
    """Each row holds its own number, and every chunk is written."""
    with h5py.File(path, "w") as file:
        options = {"chunks": (250_000,), "compression": 1, "shuffle": True}
        numbers = file.create_dataset("x", (rows,), "u4", **options)
        for first in range(0, rows, 10 * ROWS_A_BATCH):
            stop = min(rows, first + 10 * ROWS_A_BATCH)
            numbers[first:stop] = np.arange(first, stop, dtype="u4")


def stack(path, frames):
    draw = np.random.default_rng(0)
    with h5py.File(path, "w") as file:
        options = {"chunks": (1, 256, 256), "compression": "gzip", "shuffle": True}
        images = file.create_dataset("frames", (frames, 2048, 2048), "u2", **options)
        for number in range(frames):
            images[number] = draw.poisson(20 + number, images.shape[1:])


if __name__ == "__main__":
    path, kind, count, *options = sys.argv[1:]
    kinds = (table, indexed, csv, wide, group, long, stack)
    writers = {writer.__name__: writer for writer in kinds}
    writers[kind](path, int(count), *options)

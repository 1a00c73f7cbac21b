"""Writes vaex frames of every kind of column, in both versions of its format, into a folder."""

import sys

import h5py
import numpy as np
import pyarrow as pa
import vaex

ROWS = 11
GAPS = np.arange(ROWS) % 4 == 1
WORDS = ["fan", None, "é日本", "", "blotch", "a,b", "fan", None, "x", "y", "last"]


def numpy_columns():
    counts = np.arange(ROWS) * 1001
    columns = {f"n_{code}": (counts / 7).astype(code) for code in ("f8", "i2", "u8", "f4", "i4")}
    columns["flag"] = GAPS
    columns["masked"] = np.ma.array(counts, mask=GAPS)
    for unit in ("s", "ms", "us", "ns"):
        columns[f"time_{unit}"] = np.where(GAPS, np.iinfo("i8").min, counts).view(f"M8[{unit}]")
    columns["span"] = counts.view("m8[ms]")
    return columns


def arrow_columns():
    return {
        "words": pa.array(WORDS),
        "bitmap": pa.array(np.arange(ROWS) / 2, mask=GAPS),
        # vaex writes a stray code for a null in a dictionary, and crashes on reading it.
        "dictionary": pa.array([word or "none" for word in WORDS]).dictionary_encode(),
        "not a name!": np.arange(ROWS),
    }


if __name__ == "__main__":
    frame = vaex.from_dict({**arrow_columns(), **numpy_columns()})
    frame.export_hdf5(f"{sys.argv[1]}/little.hdf5")
    frame.export_hdf5(f"{sys.argv[1]}/big.hdf5", byteorder=">")

    # vaex reads units, but its export leaves them out.
    with h5py.File(f"{sys.argv[1]}/little.hdf5", "a") as file:
        file["table/columns/n_f8"].attrs["unit"] = "km / s"

    # vaex still reads version 1, but can no longer write it.
    with h5py.File(f"{sys.argv[1]}/version-1.hdf5", "w") as file:
        for name in ("z", "a", "m"):
            file[f"data/{name}"] = np.arange(ROWS) * ord(name)
        file["data"].attrs["column_order"] = "z,a,m"

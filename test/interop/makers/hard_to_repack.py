"""Writes a file with all that other tools lose. makers.hard_to_repack FILE"""

import os
import sys

import h5py
import numpy as np

path = sys.argv[1]
os.chdir(os.path.dirname(path))

with h5py.File(path, "w", userblock_size=512, track_order=True) as f:
    for name in "zebra", "apple", "mango":
        f.attrs[name] = name
        f.create_group(name, track_order=True)
    f["zebra"].attrs["large"] = np.arange(20_000.0)
    f.id.set_comment(b"/apple", b"a comment")

    x = f.create_dataset("x", data=np.arange(6000.0).reshape(60, 100), compression=4)
    f["apple/again"] = x
    f["mango/loop"] = f["mango"]
    f["soft"] = h5py.SoftLink("/x")
    f["dangling"] = h5py.SoftLink("/nowhere")
    f["far"] = h5py.ExternalLink("missing.h5", "/y")
    f["größe"] = np.bytes_(b"\xff\x00raw")
    f["nothing"] = h5py.Empty("f4")

    words = [f"word {number}" * (number % 7) for number in range(3000)]
    f.create_dataset("words", data=words, chunks=(100,), maxshape=(None,), fillvalue="none")
    ragged = f.create_dataset("ragged", (50,), h5py.vlen_dtype("i2"))
    for row in range(50):
        ragged[row] = np.arange(row)

    f["point"] = np.dtype([("x", "f4"), ("y", ">i8")])
    f["point"].attrs["self"] = f["point"].ref
    f["unnamed"] = np.dtype("u2")
    f.create_dataset("apple/points", data=np.ones(400, f["point"].dtype), dtype=f["point"])
    f["apple"].attrs.create("typed", 3, dtype=f["unnamed"])
    del f["unnamed"]

    record = [("id", "i4"), ("to", h5py.ref_dtype), ("part", h5py.regionref_dtype)]
    rows = [(1, f["words"].ref, x.regionref[2:4, 5:9]), (2, f["zebra"].ref, x.regionref[7])]
    f["records"] = np.array(rows, record)

    for axis, size in enumerate(x.shape):
        f[f"scale{axis}"] = np.arange(size)
        f[f"scale{axis}"].make_scale(f"axis {axis}")
        x.dims[axis].attach_scale(f[f"scale{axis}"])

    sparse = f.create_dataset("sparse", (10**6, 10**6), "i4", chunks=(20, 30), fillvalue=-1)
    sparse[500_015:500_025, 70:80] = 5
    f.create_dataset("unwritten", (1000,), "f8", fillvalue=2.5)
    f.create_dataset("grows", data=np.arange(35).reshape(5, 7), chunks=(2, 3), maxshape=(9, None))
    f.create_dataset("lossy", data=np.linspace(0, 1, 500), scaleoffset=2)
    f.create_dataset("outside", data=np.arange(9), external="outside.bin")

    layout = h5py.VirtualLayout((2, 100), "f8")
    layout[0] = h5py.VirtualSource(".", "/x", x.shape)[3]
    layout[1] = h5py.VirtualSource("missing.h5", "/y", (100,))
    f.create_virtual_dataset("virtual", layout, fillvalue=-7)

with open(path, "r+b") as raw:
    raw.write(b"MATLAB 7.3 MAT-file")

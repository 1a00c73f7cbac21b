"""Writes every type, in both byte orders and in every shape, as dataset and as attribute."""

import sys

import h5py
import numpy as np
from h5py import h5d, h5s, h5t

RANDOM = np.random.default_rng(1)
SHAPES = {"scalar": (), "list": (7,), "none": (0,), "hollow": (2, 0), "cube": (2, 3, 4)}
WORDS = ["", "plain", "é", "日本", "two\nlines", '"quoted"', " spaced "]


def types(order):
    numbers = [f"{kind}{size}" for kind in "iu" for size in (1, 2, 4, 8)]
    for code in [*numbers, "f2", "f4", "f8", "c8", "c16"]:
        yield code, np.dtype(order + code)

    colours = h5py.enum_dtype({"RED": 0, "GRÜN": 1, "BLUE": 300}, order + "i2")
    point = np.dtype([("x", order + "f4"), ("y", ">i8"), ("z", "<u2")])
    yield "bool", np.dtype(bool)
    yield "enum", colours
    yield "fixed", np.dtype("S12")
    yield "text", h5py.string_dtype()
    yield "opaque", np.dtype("V5")
    yield "compound", point
    yield "aligned", np.dtype([("flag", "u1"), ("value", order + "f8")], align=True)
    yield (
        "nested",
        np.dtype(
            [
                ("pos", point),
                ("v", order + "i4", (3,)),
                ("name", h5py.string_dtype()),
                ("c", colours),
            ]
        ),
    )


def values(dtype, shape):
    array = np.zeros(shape, dtype)
    count = array.size
    if dtype.names:
        for name in dtype.names:
            array[name] = values(dtype[name].base, shape + dtype[name].shape)
    elif dtype.kind in "OS":
        words = [WORDS[at % len(WORDS)].encode() for at in range(1, count + 1)]
        array[...] = np.array(words, dtype).reshape(shape)
    elif dtype.kind == "b":
        array[...] = RANDOM.integers(2, size=shape)
    elif members := h5py.check_enum_dtype(dtype):
        array[...] = RANDOM.choice([*members.values(), 7], shape)
    else:
        array[...] = np.frombuffer(RANDOM.bytes(array.nbytes), dtype).reshape(shape)
    if dtype.kind in "iu" and count > 2 and not h5py.check_enum_dtype(dtype):
        array.flat[:2] = np.iinfo(dtype).min, np.iinfo(dtype).max
    if dtype.kind == "f" and count > 4:
        array.flat[:4] = np.nan, np.inf, -np.inf, -0.0
    return array


def write_matrix(file):
    for order, word in (("<", "little"), (">", "big")):
        for name, dtype in types(order):
            group = file.create_group(f"{word}/{name}")
            group["empty"] = group.attrs["empty"] = h5py.Empty(dtype)
            for label, shape in SHAPES.items():
                data = values(dtype, shape)
                group.create_dataset(label, data=data, dtype=dtype)
                group.attrs.create(label, data, dtype=dtype)
            data = values(dtype, (50, 3))
            group.create_dataset("gzip", data=data, dtype=dtype, chunks=(8, 2), compression="gzip")

        rows = file.create_dataset(f"{word}/sequences", (3,), h5py.vlen_dtype(order + "i4"))
        rows[0], rows[2] = np.array([1, -2, 3], order + "i4"), np.array([7], order + "i4")
        file.create_dataset(f"{word}/arrays", (2,), (order + "f8", (2, 3)))[1] = np.eye(2, 3)


def write_links(file):
    file["type"] = np.dtype([("a", "<i4"), ("b", "<f8")])
    file.create_dataset("typed", data=np.ones(2, file["type"].dtype), dtype=file["type"])
    file["links/hard"] = file["typed"]
    file["links/parent"] = file["links"]
    file["links/soft"] = h5py.SoftLink("/typed")
    file["links/dangling"] = h5py.SoftLink("/nowhere")
    file["links/far"] = h5py.ExternalLink("other.h5", "/y")
    file.create_dataset("targets", (3,), h5py.ref_dtype)[:2] = [file["typed"].ref, file.ref]


def write_unusual(file):
    """What safe mode cannot read."""
    file["long"] = np.array([1, 1 / 3, -1e300], np.longdouble)

    narrow = h5t.STD_I64LE.copy()
    narrow.set_precision(32)
    narrow.set_offset(8)
    dataset = h5d.create(file.id, b"narrow", narrow, h5s.create_simple((2,)))
    dataset.write(h5s.ALL, h5s.ALL, np.array([-5, 2**31 - 1]))

    grid = file.create_dataset("a grid", data=np.arange(20).reshape(4, 5))
    record = np.dtype([("object", h5py.ref_dtype), ("region", h5py.regionref_dtype)])
    file["regions"] = np.array([(grid.ref, grid.regionref[1:3, ::2])], record)
    grid.attrs["own region"] = grid.regionref[np.eye(4, 5, dtype=bool)]
    file["again"] = grid


if __name__ == "__main__":
    path, libver, *extras = sys.argv[1:]
    with h5py.File(path, "w", libver=libver, userblock_size=1024) as file:
        write_matrix(file)
        write_links(file)
        if extras:
            write_unusual(file)

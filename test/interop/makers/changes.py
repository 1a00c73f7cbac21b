"""Writes a file, and copies of it with one seeded change each. makers.changes FOLDER SEED

Prints, as JSON, each copy with the one difference that it must show.
"""

import json
import os
import shutil
import sys

import h5py
import numpy as np
import pandas as pd

os.chdir(sys.argv[1])
draw = np.random.default_rng(int(sys.argv[2]))

frame = pd.DataFrame({"x": draw.random(9000), "kind": pd.Categorical(["fan", "none"] * 4500)})
frame.to_hdf("base.h5", key="df", format="table")
with h5py.File("base.h5", "a") as f:
    cube = np.where(draw.random((40, 50, 6)) < 0.1, np.nan, draw.random((40, 50, 6)))
    f.create_dataset("g/cube", data=cube, chunks=(7, 9, 4), compression=1)
    f["g/flat"] = draw.integers(2**60, 2**62, 5000)
    f["rows"] = np.zeros(700, [("id", "u2"), ("pos", [("x", "f4"), ("v", "i1", (3,))])])
    f["words"] = [f"word {number}" for number in range(900)]
    f["wide"] = np.ones(3, np.longdouble)
    f.create_dataset("sparse", (10**9, 10**6), "i2", chunks=(10, 10))[5, 5] = 1
    f["refs"] = [f["g"].ref, f["rows"].ref]
    f["twin"] = f["g/flat"]
    f["soft"] = h5py.SoftLink("/g")
    f["g"].attrs["unit"] = "m"
    f["g"].attrs["count"] = np.int32(3)


def cell(path, value, field=None, column=None):
    def change(f):
        index = tuple(int(draw.integers(side)) for side in f[path].shape)
        old = f[path][index]
        if field:
            old[field]["v"][1] = value
        f[path][index] = old if field else value(old) if callable(value) else value
        return (
            path,
            "changed",
            "values",
            {"index": list(index)} | ({"column": column} if column else {}),
        )

    return change


def frame_cell(f):
    row = int(draw.integers(len(frame)))
    record = f["df/table"][row]
    name = next(name for name in record.dtype.names if record[name].dtype == "i1")
    record[name] = 1 - record[name]
    f["df/table"][row] = record
    return "/df", "changed", "values", {"index": [row], "column": "kind", "a": frame.kind[row]}


def replaced(f, path, value):
    del f[path]
    f[path] = value


def simple(action, *expected):
    return lambda f: (action(f), (*expected, None))[1]


CHANGES = [
    *[cell("/g/cube", -1.0) for _ in range(4)],
    *[cell("/g/flat", lambda old: old + 1) for _ in range(2)],
    cell("/rows", 9, "pos", "pos.v[1]"),
    cell("/words", "other"),
    cell("/wide", lambda old: np.nextafter(old, 2)),
    cell("/sparse", 4),
    lambda f: cell("/refs", f["words"].ref)(f),
    frame_cell,
    simple(lambda f: f.create_group("g/new/deep"), "/g/new", "added", "object"),
    simple(lambda f: f.pop("words"), "/words", "removed", "object"),
    simple(lambda f: replaced(f, "wide", np.ones(3, "f4")), "/wide", "changed", "type"),
    simple(lambda f: replaced(f, "wide", np.ones(4, np.longdouble)), "/wide", "changed", "shape"),
    simple(lambda f: replaced(f, "wide", np.dtype("i1")), "/wide", "changed", "object"),
    simple(lambda f: replaced(f, "soft", h5py.SoftLink("/rows")), "/soft", "changed", "link"),
    simple(lambda f: replaced(f, "twin", f["twin"][()]), "/twin", "changed", "link"),
    simple(lambda f: f["g"].attrs.create("unit", "km"), "/g", "changed", "attribute"),
    simple(lambda f: f["g"].attrs.create("count", 3), "/g", "changed", "type of attribute"),
    simple(lambda f: f["df"].attrs.create("note", 1), "/df", "added", "attribute"),
    simple(lambda f: f["g"].attrs.pop("unit"), "/g", "removed", "attribute"),
]

cases = []
for number, change in enumerate(CHANGES):
    with h5py.File(shutil.copy("base.h5", f"{number}.h5"), "a") as f:
        path, how, what, place = change(f)
    cells = {"count": 1, "cells": [place]} if place else {}
    cases.append([f"{number}.h5", {"path": path, "change": how, "what": what, **cells}])
print(json.dumps(cases))

"""Runs the real ptrepack, and holds its output against ours as PyTables sees both.

    judges.ptrepack make SOURCE
    judges.ptrepack compare CASES

A case is ptrepack's arguments, its output and ours. Prints the differences as JSON.
"""

import json
import sys

import h5py
import numpy as np
import tables
from tables.scripts import ptrepack


def make(path):
    draw = np.random.default_rng(6)
    rows = np.zeros(3000, np.dtype([("flag", "i1"), ("x", "f8"), ("name", "S5")], align=True))
    rows["x"] = draw.permutation(len(rows))
    rows["name"] = draw.choice([b"fan", b"blot", b"none"], len(rows))

    with tables.open_file(path, "w", title="Survey", filters=tables.Filters(2)) as f:
        f.root._v_attrs.author = "someone"
        group = f.create_group("/", "g", "A group")
        group._v_attrs.note = {"a": 1}
        table = f.create_table(group, "rows", rows.dtype, "Rows", chunkshape=(200,))
        table.append(rows.tolist())
        table.attrs.unit = "m"
        table.cols.x.create_csindex()
        table.cols.name.create_index()

        deep = f.create_group(group, "deep")
        f.create_carray(deep, "grid", obj=np.arange(90_000).reshape(300, 300), chunkshape=(7, 9))
        f.create_earray(deep, "wide", tables.Int16Atom(), (3, 0)).append(np.ones((3, 500), "i2"))
        f.create_array("/", "list", list(range(40)))
        ragged = f.create_vlarray("/", "ragged", tables.Int32Atom())
        for length in range(30):
            ragged.append(np.arange(length))
        f.create_soft_link("/", "soft", "/list")


def described(path):
    facts = {}
    with tables.open_file(path) as f, h5py.File(path) as raw:
        facts["title"] = f.title
        for node in f:
            name = node._v_pathname
            if isinstance(node, tables.link.Link):
                facts[name] = node.target
                continue

            facts[f"{name} attributes"] = {
                key: node._v_attrs[key] for key in node._v_attrs._f_list()
            }
            if isinstance(node, tables.Leaf):
                facts[f"{name} has a class"] = "CLASS" in raw[name].attrs
                facts[f"{name} values"] = repr([np.asarray(row).tolist() for row in node.read()])
                facts[f"{name} storage"] = [str(node.filters), str(node.chunkshape)]
                facts[f"{name} flavor"] = node.flavor
            if isinstance(node, tables.Table):
                facts[f"{name} size"] = [raw[name].dtype.itemsize, int(node.nrows)]
                columns = node.colindexes.items()
                facts[f"{name} indexes"] = {
                    key: [one.kind, bool(one.dirty)] for key, one in columns
                }
    return facts


def compare(arguments, theirs, ours):
    sys.argv = ["ptrepack", *arguments]
    ptrepack.main()
    a, b = described(theirs), described(ours)
    return [
        f"{arguments[2:]}: {key}: ptrepack {a.get(key)!r:.150}, h5desk {b.get(key)!r:.150}"
        for key in a.keys() | b.keys()
        if a.get(key) != b.get(key)
    ]


if __name__ == "__main__":
    if sys.argv[1] == "make":
        make(sys.argv[2])
    else:
        print(json.dumps([line for case in json.loads(sys.argv[2]) for line in compare(*case)]))

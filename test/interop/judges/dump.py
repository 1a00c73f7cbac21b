"""Holds the output of `h5desk dump` against what h5py reads.

    judges.dump FILE DUMP [FILE DUMP ...]

Prints, as JSON, each file's differences and the number of values that were compared. What h5py
itself cannot read is skipped.
"""

import json
import os
import sys
from collections import defaultdict
from decimal import Decimal

import h5py
import hdf5plugin  # noqa: F401
import numpy as np

from judges.values import same_float, text

MAX_VALUES = 100_000
UNREADABLE = (OSError, TypeError, ValueError, KeyError, RuntimeError)


def same_reference(file, theirs, ours):
    if not theirs:
        return ours is None
    try:
        target = file[theirs]
    except UNREADABLE:
        return ours == "<broken reference>"
    if not isinstance(theirs, h5py.RegionReference):
        return isinstance(ours, str) and (file.get(ours) == target or target.name is None)

    space = h5py.h5r.get_region(theirs, target.id)
    if space.get_select_type() == h5py.h5s.SEL_POINTS:
        items = [f"({','.join(map(str, point))})" for point in space.get_select_elem_pointlist()]
    elif space.get_select_type() == h5py.h5s.SEL_HYPERSLABS:
        blocks = [
            zip(first, last, strict=True) for first, last in space.get_select_hyper_blocklist()
        ]
        items = [f"[{','.join(f'{a}:{b + 1}' for a, b in block)}]" for block in blocks]
    else:
        items = ["all" if space.get_select_npoints() else "none"]
    if not isinstance(ours, dict):
        return False
    return file[ours["path"]] == target and ours["selection"] == " ".join(items)


def plainly_same(theirs, ours):
    """A quick yes for a whole array of plain numbers. A no is checked value by value."""
    if theirs.dtype.kind in "iu" and not theirs.dtype.metadata:
        return theirs.tolist() == ours
    if theirs.dtype.kind != "f" or theirs.dtype.itemsize > 8 or not isinstance(ours, list):
        return False
    numbers = np.array(ours, object).astype(float).astype(theirs.dtype)
    return numbers.shape == theirs.shape and numbers.tobytes() == theirs.tobytes()


def same(file, theirs, dtype, ours):
    """Whether `ours` is how the command line prints `theirs`, whose elements are of `dtype`."""
    dtype = dtype.base
    inner = h5py.check_vlen_dtype(dtype)

    if isinstance(theirs, h5py.Empty):
        return ours is None
    if isinstance(theirs, np.ndarray) and theirs.ndim > 0:
        if isinstance(inner, np.dtype) and theirs.dtype != object:
            # h5py leaves the bytes of a big-endian sequence as they are, and calls them native.
            theirs, dtype = theirs.view(inner.base) if not inner.isnative else theirs, inner
        if dtype == theirs.dtype and not dtype.metadata and plainly_same(theirs, ours):
            return True
        pairs = zip(theirs, ours, strict=True)
        is_list = isinstance(ours, list) and len(ours) == len(theirs)
        return is_list and all(same(file, a, dtype, b) for a, b in pairs)
    if isinstance(theirs, np.ndarray):
        return same(file, theirs[()], dtype, ours)

    if dtype.names:
        is_object = isinstance(ours, dict) and list(ours) == list(dtype.names)
        return is_object and all(same(file, theirs[n], dtype[n], ours[n]) for n in dtype.names)
    if isinstance(theirs, h5py.Reference):
        return same_reference(file, theirs, ours)
    if dtype.kind in "VMm" or (dtype.metadata or {}).get("h5py_opaque"):
        return ours == np.asarray(theirs, dtype).tobytes().hex()
    if isinstance(theirs, str | bytes):
        return ours == text(theirs)
    if dtype.kind == "c":
        return same_float(theirs.real, ours["r"]) and same_float(theirs.imag, ours["i"])
    if dtype.kind == "f":
        return same_float(theirs, ours)
    if dtype.kind == "b":
        return ours is bool(theirs)

    names = {value: text(name) for name, value in (h5py.check_enum_dtype(dtype) or {}).items()}
    expected = names.get(int(theirs), int(theirs))
    return type(ours) is type(expected) and ours == expected


class Comparison:
    def __init__(self, file, lines):
        self.file, self.lines = file, lines
        self.differences, self.compared, self.entered = [], 0, set()
        self.children = defaultdict(list)
        for path in (path for path in lines if path != "/"):
            self.children[path.rpartition("/")[0]].append(path)

    def value(self, where, read, ours):
        try:
            theirs, dtype = read()
        except UNREADABLE:
            return
        self.compared += 1
        if not same(self.file, theirs, dtype, ours):
            self.differences.append(f"{where}: h5py {theirs!r:.200}, h5desk {ours!r:.200}")

    def expect(self, where, theirs, ours):
        if theirs != ours:
            self.differences.append(f"{where}: h5py {theirs!r:.200}, h5desk {ours!r:.200}")

    def object(self, path, node):
        line = self.lines.get(path, {})
        self.expect(f"{path} kind", type(node).__name__.lower(), line.get("kind"))

        attributes = line.get("attributes", {})
        self.expect(f"{path} attributes", sorted(node.attrs), sorted(attributes))
        for name in attributes.keys() & set(node.attrs):

            def read(name=name):
                return node.attrs[name], node.attrs.get_id(name).dtype

            self.value(f"{path}@{name}", read, attributes[name])

        if isinstance(node, h5py.Dataset):
            self.expect(
                f"{path} shape", None if node.shape is None else list(node.shape), line.get("shape")
            )
            if (node.size or 0) <= MAX_VALUES:
                self.value(
                    path, lambda: (node[()], node.dtype), line.get("value", line.get("error"))
                )
        if isinstance(node, h5py.Group) and node not in self.entered:
            self.entered.add(node)
            self.members(path.rstrip("/"), node)

    def members(self, parent, group):
        listed = self.children[parent]
        names = [n.decode(errors="surrogateescape") if isinstance(n, bytes) else n for n in group]
        self.expect(f"{parent}/ members", sorted(f"{parent}/{n}" for n in names), sorted(listed))

        for path in listed:
            name = path.rpartition("/")[2].encode(errors="surrogateescape")
            kind, line = group.id.links.get_info(name).type, self.lines[path]
            if kind == h5py.h5l.TYPE_SOFT:
                self.expect(path, text(group.id.links.get_val(name)), line.get("target"))
            elif kind == h5py.h5l.TYPE_EXTERNAL:
                theirs = [text(part) for part in group.id.links.get_val(name)]
                self.expect(path, theirs, [line.get("file"), line.get("target")])
            elif kind == h5py.h5l.TYPE_HARD:
                try:
                    member = group[name]
                except UNREADABLE:
                    continue
                self.object(path, member)


def compare(path, dump):
    with open(dump, encoding="utf-8", newline="\n") as lines:
        parsed = [json.loads(line, parse_float=Decimal) for line in lines]

    try:
        file = h5py.File(path, "r", locking=False)
    except OSError:
        return {"differences": [], "compared": 0}
    if "failed" in parsed[0]:
        return {"differences": [parsed[0]["failed"]], "compared": 0}

    # h5py looks for external storage in the working directory.
    os.chdir(os.path.dirname(path))
    with file:
        comparison = Comparison(file, {line["path"]: line for line in parsed})
        comparison.object("/", file["/"])
    return {"differences": comparison.differences, "compared": comparison.compared}


if __name__ == "__main__":
    pairs = zip(sys.argv[1::2], sys.argv[2::2], strict=True)
    print(json.dumps({path: compare(path, dump) for path, dump in pairs}))

import datetime

import numpy as np
import tables

from judges.libraries.arrays import array_columns

EPOCH = datetime.datetime(1970, 1, 1)


def paths(file):
    with tables.open_file(file) as stored:
        leaves = stored.walk_nodes(classname="Leaf")
        return [leaf._v_pathname for leaf in leaves if "CLASS" in leaf.attrs and leaf.nrows]


def meant(values, atom):
    """PyTables gives times and enums as numbers."""
    if atom.kind == "enum":
        return np.vectorize(atom.enum, otypes=[object])(values)
    if atom.kind != "time":
        return values
    unit = "seconds" if atom.itemsize == 4 else "microseconds"

    def iso(seconds):
        return (EPOCH + datetime.timedelta(seconds=float(seconds))).isoformat(timespec=unit)

    return np.vectorize(iso, otypes=[object])(values)


def leaf_paths(description):
    for name in description._v_names:
        part = description._v_colobjects[name]
        yield from leaf_paths(part) if isinstance(part, tables.Description) else [part._v_pathname]


def table_columns(table):
    for path in leaf_paths(table.description):
        values = meant(table.col(path), table.coldescrs[path])
        for index in np.ndindex(values.shape[1:]):
            suffix = f"[{','.join(map(str, index))}]" if index else ""
            yield path.replace("/", ".") + suffix, values[(slice(None), *index)], False


def columns(file, path):
    with tables.open_file(file) as stored:
        leaf = stored.get_node(path)
        if isinstance(leaf, tables.Table):
            return list(table_columns(leaf))
        if isinstance(leaf, tables.VLArray):
            return [("value", [meant(row, leaf.atom) for row in leaf], False)]
        return array_columns(meant(np.asarray(leaf.read()), leaf.atom))

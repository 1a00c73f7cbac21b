"""Asks PyTables questions through the indexes of a table, and holds the answers against NumPy's.

judges.indexes make FILE ROWS
judges.indexes ask FILE...
"""

import json
import sys

import numpy as np
import tables

FIELDS = [("f8", "f8"), ("f2", "f2"), ("i8", "i8"), ("u1", "u1"), ("s", "S4"), ("b", "?")]
RECORD = np.dtype([*FIELDS, ("pos", [("x", "i4")]), ("u8", "u8")])


def records(count, seed):
    draw, rows = np.random.default_rng(seed), np.zeros(count, RECORD)
    # Values that follow the row number lie in few chunks, so a wrong index misses rows.
    near = np.arange(count) + draw.integers(-300, 300, count)
    rows["f8"] = np.where(draw.random(count) < 0.02, np.nan, near / -7)
    rows["f2"] = near // 200 - 100
    rows["i8"] = near * 2**40 - 2**55
    rows["u1"] = near // 700 % 256
    rows["s"] = np.char.mod("%x", near // 50).astype("S4")
    rows["b"] = near % 9000 < 40
    rows["pos"]["x"] = -near
    return rows


def mistakes(table):
    draw, rows = np.random.default_rng(1), table.read()
    for path, index in table.colindexes.items():
        values = rows["pos"]["x"] if path == "pos/x" else rows[path]
        known = values[values == values]  # noqa: PLR0124
        for _ in range(3 if len(known) else 0):
            low = draw.choice(known)
            high = max(low, known[min(len(known) - 1, np.argmax(known == low) + 900)])
            names = {"c": table.cols._f_col(path), "low": low, "high": high}
            tests = {"c == low": values == low}
            if path != "b":
                tests |= {"c > high": values > high, "c <= low": values <= low}
                tests["(c >= low) & (c < high)"] = (values >= low) & (values < high)
            else:
                tests = {"c": values}

            for condition, holds in tests.items():
                if not table.will_query_use_indexing(condition, names):
                    yield f"{path}: {condition} uses no index"
                found = table.get_where_list(condition, names, sort=True)
                if not np.array_equal(found, np.flatnonzero(holds)):
                    yield f"{path}: {condition} for {low} and {high}"

        if index.is_csi:
            ordered = table.read_sorted(path, checkCSI=True)
            column = ordered["pos"]["x"] if path == "pos/x" else ordered[path]
            if column.tobytes() != np.sort(values).tobytes():
                yield f"{path}: read_sorted"


def ask(path):
    with tables.open_file(path, "a") as f:
        table = f.root.t
        kinds = {name: index.kind for name, index in table.colindexes.items()}
        found = list(mistakes(table))

        # PyTables itself loses rows once it has sorted a NaN, or a negative half float.
        table.cols.f8.remove_index()
        table.cols.f2.remove_index()
        table.append(records(500, 2))
        table.flush()
        return {"kinds": kinds, "mistakes": found + [f"appended: {m}" for m in mistakes(table)]}


if __name__ == "__main__":
    if sys.argv[1] == "make":
        with tables.open_file(sys.argv[2], "w") as f:
            f.create_table("/", "t", records(int(sys.argv[3]), 0), chunkshape=(300,))
    else:
        print(json.dumps([ask(path) for path in sys.argv[2:]]))

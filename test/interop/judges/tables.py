"""Holds the output of `h5desk cat --format jsonl` against the table that its own library reads.

    judges.tables LIBRARY list FILE...
    judges.tables LIBRARY compare FILE PATH PRINTED [FILE PATH PRINTED ...]

A library is a module of `judges.libraries`, with `paths(file)` and `columns(file, path)`. A column
is its name, its values, and whether NaN among them stands for a missing value.
"""

import importlib
import json
import sys
from decimal import Decimal

from judges.values import same_cell


def compare(columns, printed):
    with open(printed, encoding="utf-8", newline="\n") as lines:
        rows = [json.loads(line, parse_float=Decimal) for line in lines]
    if rows and "failed" in rows[0]:
        return {"differences": [rows[0]["failed"]], "compared": 0}

    names = [name for name, _, _ in columns]
    count = len(columns[0][1]) if columns else 0
    if len(rows) != count or (rows and list(rows[0]) != names):
        ours = f"{len(rows)} rows of {list(rows[0]) if rows else []}"
        return {"differences": [f"{count} rows of {names}, but h5desk has {ours}"], "compared": 0}

    differences = [
        f"{name} in row {number}: {theirs!r:.100}, but h5desk has {row[name]!r:.100}"
        for name, values, nan_is_missing in columns
        for number, (theirs, row) in enumerate(zip(values, rows, strict=True))
        if not same_cell(theirs, row[name], nan_is_missing)
    ]
    return {"differences": differences[:5], "compared": count * len(columns)}


if __name__ == "__main__":
    name, action, *arguments = sys.argv[1:]
    library = importlib.import_module(f"judges.libraries.with_{name}")
    if action == "list":
        print(json.dumps([[file, path] for file in arguments for path in library.paths(file)]))
    else:
        jobs = zip(arguments[::3], arguments[1::3], arguments[2::3], strict=True)
        verdicts = {f"{f}::{p}": compare(library.columns(f, p), printed) for f, p, printed in jobs}
        print(json.dumps(verdicts))

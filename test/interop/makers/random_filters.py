"""Writes random frames in many layouts, and prints random filters with the rows that pandas picks.

random_filters.py FOLDER SEED FILTERS_A_TABLE
"""

import json
import operator
import random
import sys

import h5py
import hdf5plugin
import numpy as np
import pandas as pd

ROWS = 700
WORDS = ["fan", "blotch", "", "é日本", "Fan", "a b", "fans", "x'y"]
SIZES = ["small", "medium", "large"]
OPS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
PLAIN = ["f8", "f4", "i1", "i4", "i8", "u2", "u8", "flag", "rising", "word", "two words"]


def random_frame(draw):
    def with_gaps(values):
        return pd.Series(values).mask(draw.random(ROWS) < 0.1)

    def among(*values):
        return [values[at] for at in draw.integers(0, len(values), ROWS)]

    minutes = pd.to_timedelta(draw.integers(-3000, 3000, ROWS), "min").as_unit("ns")
    times = pd.Timestamp("2012-11-14").as_unit("ns") + minutes
    frame = {
        "f8": among(0.1, -0.0, 0.0, 1.5, -2.25, np.nan, np.inf, -np.inf, 1e300, 5e-324, 3.0),
        "f4": with_gaps(draw.normal(0, 2, ROWS).round(1).astype("f4")),
        "i1": draw.integers(-128, 128, ROWS).astype("i1"),
        "i4": draw.integers(-20, 20, ROWS).astype("i4"),
        "i8": np.array(among(2**53, 2**53 + 1, -(2**63), 2**63 - 1, 0, -1, 7), "i8"),
        "u2": draw.integers(0, 2**16, ROWS).astype("u2"),
        "u8": np.array(among(0, 1, 2**63, 2**64 - 1, 2**64 - 2), "u8"),
        "flag": draw.random(ROWS) < 0.3,
        "rising": np.arange(ROWS) * 0.5,
        "word": among(*WORDS),
        "two words": draw.integers(0, 4, ROWS),
        "text": with_gaps(among(*WORDS)),
        "when": with_gaps(times),
        "zoned": with_gaps(times.tz_localize("UTC").tz_convert("Asia/Kolkata").as_unit("ms")),
        "span": with_gaps(minutes),
        "month": with_gaps(pd.PeriodIndex(among("2011-12", "2012-01", "2012-11"), freq="M")),
        "size": pd.Categorical(among(*SIZES, None), SIZES, ordered=True),
        "kind": pd.Categorical(among("b", "a", "c", None), ["c", "a", "b"]),
    }
    return pd.DataFrame(frame).set_axis(times.sort_values())


def write_pandas(path, frame):
    levels = frame.set_index(["word", "i4"])
    fixed = frame.drop(columns=["size", "kind", "month"])
    with pd.HDFStore(path, "w") as store:
        store.append("blocks", frame, index=False, complib="zlib", complevel=1)
        indexed = ["f8", "f4", "i4", "when", "text", "size"]
        store.append("indexed", frame, data_columns=indexed, complib="blosc:lz4", complevel=5)
        store.append("levels", levels, index=False)
        store.put("fixed", fixed)
    return {"/blocks": frame, "/indexed": frame, "/levels": levels, "/fixed": fixed}


def write_h5py(path, frame):
    plain = frame[PLAIN].reset_index(drop=True)
    arrays = {name: plain[name].to_numpy() for name in PLAIN}
    arrays["word"] = np.char.encode(arrays["word"].astype(str))
    records = np.rec.fromarrays(arrays.values(), names=PLAIN)
    matrix = plain[["f8", "rising", "f4"]].astype("f8").set_axis(["0", "1", "2"], axis=1)
    storages = [
        {},
        {"chunks": (64,), "shuffle": True, "compression": "gzip", "fletcher32": True},
        {"chunks": (50,), "compression": "lzf"},
        {"chunks": (33,), **hdf5plugin.Zstd()},
        {"chunks": (100,), **hdf5plugin.Bitshuffle()},
    ]
    with h5py.File(path, "w", userblock_size=1024) as file:
        file["contiguous"] = records
        file.create_dataset(
            "big", data=records.astype(records.dtype.newbyteorder(">")), **storages[1]
        )
        file.create_dataset("matrix", data=matrix, chunks=(60, 2), compression="gzip")
        group = file.create_group("columns", track_order=True)
        for at, (name, values) in enumerate(arrays.items()):
            group.create_dataset(name, data=values, **storages[at % len(storages)])
    return {"/contiguous": plain, "/big": plain, "/matrix": matrix, "/columns": plain}


class Filters:
    def __init__(self, frame, dice):
        self.dice = dice
        named = frame.reset_index(drop=isinstance(frame.index, pd.RangeIndex))
        self.columns = {name: named[name] for name in named}

    def literal(self, column):
        """A constant near the column's values, as it is typed and as pandas takes it."""
        dice = self.dice
        value = dice.choice(column.dropna().tolist())
        if isinstance(value, pd.Timestamp):
            day = value.normalize()
            forms = [(f'"{value}"', value), (f"Timestamp('{value}')", value)]
            return dice.choice([*forms, (day.strftime("%Y%m%d"), day), (f'"{day.date()}"', day)])
        if isinstance(value, pd.Timedelta):
            text = f'"{int(value.total_seconds())}s"'
            return dice.choice([text, f"Timedelta({text})"]), value
        if isinstance(value, pd.Period):
            return dice.choice([f'"{value}"', f'Period("{value}", "M")']), value
        if isinstance(value, str):
            is_bare = value.isidentifier() and dice.random() < 0.5
            return (value if is_bare else json.dumps(value, ensure_ascii=False)), value
        if column.dtype == "f4":
            value = round(value, 1)
        elif not isinstance(value, bool) and abs(value) < 1e6:
            value += dice.choice([0, 0, 0, 1, -1, 0.5])
        return repr(value), value

    def test(self):
        dice = self.dice
        name = dice.choice(list(self.columns))
        column, text = self.columns[name], name if name.isidentifier() else f"`{name}`"
        (low_text, low), (high_text, high) = self.literal(column), self.literal(column)
        signs = ["==", "!="] if name == "kind" else list(OPS)
        sign, form = dice.choice(signs), dice.random()

        if form < 0.1:
            return f"{text}.isna()", column.isna()
        if form < 0.25:
            mask = (column == low) | (column == high)
            word, mask = dice.choice([("in", mask), ("==", mask), ("not in", ~mask)])
            return f"{text} {word} [{low_text}, {high_text}]", mask
        if form < 0.35 and name != "kind":
            return f"{low_text} <= {text} < {high_text}", (column >= low) & (column < high)
        if form < 0.55 and name in ("word", "text"):
            method, part = dice.choice([("contains", "a.?n"), ("startswith", "fa"), ("match", "f")])
            return f'{text}.str.{method}("{part}")', getattr(column.str, method)(part, na=False)
        if form < 0.55 and name in ("i4", "rising", "two words"):
            other = self.columns["f8"]
            return f"{text} * 2 % 7 - 1 {sign} f8", OPS[sign](column * 2 % 7 - 1, other)
        if form < 0.65:
            return f"{low_text} {sign} {text}", OPS[sign](low, column)
        return f"{text} {dice.choice(['=', sign]) if sign == '==' else sign} {low_text}", OPS[sign](
            column, low
        )

    def filter(self, depth=3):
        dice = self.dice
        form = dice.random()
        if depth == 0 or form < 0.4:
            return self.test()

        one, mask = self.filter(depth - 1)
        if form < 0.55:
            return f"{dice.choice(['~', 'not '])}({one})", ~mask
        other, more = self.filter(depth - 1)
        if form < 0.8:
            return f"({one}) {dice.choice(['&', 'and'])} ({other})", mask & more
        return f"({one}) {dice.choice(['|', 'or'])} ({other})", mask | more

    def case(self, is_sorted):
        where, mask = self.filter()
        frame = pd.DataFrame(self.columns)[mask]
        names = self.dice.sample(list(frame), self.dice.randint(1, 3)) if is_sorted else []
        rises = [self.dice.random() < 0.5 for _ in names]
        order = frame.sort_values(names, ascending=rises, kind="stable") if names else frame
        sort = [
            {"column": frame.columns.get_loc(name), "descending": not up}
            for name, up in zip(names, rises, strict=True)
        ]
        return {"where": where, "sort": sort, "rows": order.index.tolist()}


if __name__ == "__main__":
    folder, seed, count = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
    cases = []
    for number, write in enumerate([write_pandas, write_h5py]):
        file = f"{folder}/{write.__name__}.h5"
        for path, frame in write(file, random_frame(np.random.default_rng([seed, number]))).items():
            filters = Filters(frame, random.Random(f"{seed}{path}"))
            cases += [
                {"file": file, "path": path, **filters.case(at % 8 == 0)} for at in range(count)
            ]
    print(json.dumps(cases))

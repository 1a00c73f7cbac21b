"""Writes pandas frames and series of every dtype and index, in both formats."""

import datetime
import decimal
import sys

import numpy as np
import pandas as pd

ROWS = 5
IS_CURRENT = int(pd.__version__.split(".")[0]) >= 3
# pandas 2 writes the other units, but reads them back as if they were nanoseconds.
UNITS = ("s", "ms", "us", "ns") if IS_CURRENT else ("ns",)


def times(unit, zone=None):
    texts = ["1969-12-31 23:59:59", "2021-03-28 00:30", None, "2021-03-28 01:30", "2200-01-01"]
    stamps = pd.to_datetime(texts, format="mixed").as_unit(unit) + pd.Timedelta(1, unit).as_unit(
        unit
    )
    return stamps if zone is None else stamps.tz_localize("UTC").tz_convert(zone)


def columns():
    for dtype in ("i1", "i8", "u8", "f4", "f8", "c16"):
        yield f"n_{dtype}", (np.arange(ROWS) * 7 / 3).astype(dtype)
    yield "large", [2**53 + 1, -(2**63) + 1, 0, 1, 2**63 - 1]
    yield "gaps", [1.5, np.nan, np.inf, -0.0, 1e-300]
    yield "flag", [True, False, True, True, False]
    yield "text", ["fan", "", "é日本", np.nan, "with, comma"]
    yield "two words", list("abcde")
    for unit in UNITS:
        yield f"time_{unit}", times(unit)
        yield f"zoned_{unit}", times(unit, "Europe/Berlin")
        yield f"span_{unit}", pd.to_timedelta([1, -90061, None, 0, 86400], unit).as_unit(unit)
    yield "offset", times("ns", datetime.timezone(datetime.timedelta(hours=5, minutes=30)))
    yield "utc", times("ns", "UTC")
    if IS_CURRENT:
        yield "dateutil", times("ns", "dateutil/Asia/Tokyo")
        yield "period", pd.PeriodIndex(["2020-01", None, "1969-12", "2020-02", "2021-01"], freq="M")


def indexes():
    yield "named", pd.Index([5, 3, 9, 1, 7], name="id")
    yield "floats", pd.Index([0.5, 1.5, np.nan, 3, 4])
    yield "words", pd.Index(["a", "é", "c", "d", ""], name="word")
    yield "dates", pd.Index([datetime.date(2020, 2, 25 + day) for day in range(ROWS)])
    yield "regular", pd.date_range("2020-01-01", periods=ROWS, freq="D", tz="US/Eastern")
    yield "spans", pd.timedelta_range("1 day", periods=ROWS, freq="6h")
    for unit in UNITS:
        yield f"times_{unit}", times(unit, "Asia/Kolkata")
    for frequency in ("Y", "Q-NOV", "M", "W-WED", "D", "h", "min", "s", "ms"):
        yield (
            f"period_{frequency[0]}{len(frequency)}",
            pd.period_range("1969-12-30", periods=ROWS, freq=frequency),
        )
    levels = [list("aabbc"), [1, 2, 1, 2, 1], times("ns")[[0, 1, 1, 3, 4]]]
    yield "levels", pd.MultiIndex.from_arrays(levels, names=["letter", "number", "when"])
    yield "unnamed_levels", pd.MultiIndex.from_arrays(levels[:2])


def write_both(store, format):
    frame = pd.DataFrame(dict(columns()))
    plain = frame[["text", "n_f8", "flag", "n_i8", "gaps"]]
    store.put(f"{format}/all", frame, format=format)
    for name, index in indexes():
        # pandas reads the dates of a table's index back as day numbers, and pandas 2 its
        # durations as periods.
        if format == "table" and (name == "dates" or (name == "spans" and not IS_CURRENT)):
            continue
        store.put(f"{format}/index/{name}", plain.set_axis(index), format=format)
        store.put(f"{format}/series/{name}", plain.set_axis(index)["gaps"], format=format)
    for name in ("text", "zoned_ns", f"span_{UNITS[0]}", "flag"):
        store.put(f"{format}/unnamed/{name}", frame[name].rename(None), format=format)

    pairs = [("power", "active"), ("name", ""), ("power", "reactive"), ("b", "é"), ("a", "z")]
    labels = {"numbers": [3, 1, 2, 0, 9], "floats": [0.5, 1, 2, 3, 4], "pairs": pd.Index(pairs)}
    for name, names in labels.items():
        store.put(f"{format}/labels/{name}", plain.set_axis(names, axis=1), format=format)

    wide = pd.DataFrame(np.arange(ROWS * 200).reshape(ROWS, 200)).add_prefix("c")
    store.put(f"{format}/wide", wide, format=format)
    latin = pd.DataFrame({"café": ["naïve", "ÿ"]}, index=["é", "ü"])
    store.put(f"{format}/latin", latin, format=format, encoding="latin-1")
    return frame


def write_table_only(store, frame):
    store.put("table/data_columns", frame, format="table", data_columns=True, index=False)
    store.put(
        "table/some", frame, format="table", data_columns=["text", f"zoned_{UNITS[0]}", "n_i1"]
    )
    gaps = pd.DataFrame({"text": ["nan", None, "x"]})
    store.put("table/nan_rep", gaps, format="table", nan_rep="__gap__")
    store.put("table/default_nan_rep", gaps, format="table")
    store.put("table/cp1252", pd.DataFrame({"a": ["€5", "œ"]}), format="table", encoding="cp1252")

    categories = {
        "words": pd.Categorical(["fan", None, "blotch", "fan", "é"]),
        "numbers": pd.Categorical([30, 10, 20, 10, None], ordered=True),
        "none": pd.Categorical([None] * ROWS),
    }
    store.put("table/categories", pd.DataFrame(categories), format="table", data_columns=["words"])


def write_fixed_only(store, frame):
    objects = [None, 2**70, [1, "two", (3.5,)], {"key": b"bytes"}, decimal.Decimal("1.10")]
    stamps = [datetime.date(2020, 1, 2), times("us", "Asia/Tokyo")[1], pd.NaT, np.float32(0.1), 1j]
    store.put("fixed/objects", pd.DataFrame({"a": objects, "n": range(ROWS), "b": stamps}))
    store.put("fixed/mixed_index", pd.Series(range(3), index=[1, "a", 2.5]))
    store.put("fixed/no_rows", frame[["n_f8", "text"]][:0])
    store.put("fixed/no_columns", frame[[]])
    store.put("fixed/gap_in_level", pd.Series([1, 2], [["a", None], [1, 2]]))
    if IS_CURRENT:
        index = pd.CategoricalIndex(["b", "a", None], name="kind")
        store.put("fixed/category_index", pd.Series([1, 2, 3], index))
        store.put("table/category_index", pd.Series([1, 2, 3], index), format="table")


if __name__ == "__main__":
    with pd.HDFStore(sys.argv[1], "w") as store:
        write_table_only(store, write_both(store, "table"))
        write_fixed_only(store, write_both(store, "fixed"))

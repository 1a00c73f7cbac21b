"""Each edit of rows and columns on each kind of pandas frame, beside pandas doing the same.

`plan FOLDER STEP` writes a file for each frame, with a copy for each edit, and prints the commands.
One frame of each format gets every edit, and the others take turns at one in STEP.
`judge FOLDER` prints what differs from pandas' result once they have been applied.
"""

import itertools
import json
import pickle
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from makers import frames

SKIPPED = ("/meta/", "period_", "times_m", "times_u", "unnamed/", "wide", "no_columns", "nan_rep")


def command(op, **fields):
    return {"op": op, **fields}


def plain_columns(frame):
    if isinstance(frame, pd.Series) or isinstance(frame.columns, pd.MultiIndex):
        return []
    return [] if frame.columns.dtype.kind == "f" else list(frame.columns)


def as_json(value):
    if value is pd.NaT or value is None or value != value:
        return None
    if isinstance(value, (complex, np.complexfloating)):
        return {"r": float(value.real), "i": float(value.imag)}
    if isinstance(value, (float, np.floating)) and np.isinf(value):
        return "Infinity"
    if isinstance(value, np.generic):
        return value.item()
    if hasattr(value, "isoformat"):
        return value.isoformat()
    return str(value) if isinstance(value, pd.Period) else value


def as_row(frame, position):
    table = frame.to_frame(frame.name or "values") if isinstance(frame, pd.Series) else frame
    names = [
        ".".join(filter(None, name)) if isinstance(name, tuple) else str(name) for name in table
    ]
    index = frame.index
    levels = [
        name or (f"level_{level}" if index.nlevels > 1 else "index")
        for level, name in enumerate(index.names)
    ]
    values = [index.get_level_values(level)[position] for level in range(index.nlevels)]
    values += [table.iloc[:, column].array[position] for column in range(len(names))]
    return {name: as_json(value) for name, value in zip(levels + names, values, strict=True)}


def row_edits(frame, name):
    rows = list(range(len(frame)))
    if len(rows) < 2:
        return
    yield "range", [command("deleteRows", start=0, stop=1)], frame.iloc[1:]
    yield "tail", [command("deleteRows", start=1)], frame.iloc[:1]
    if "objects" not in name:
        copies = [as_row(frame, 1), as_row(frame, 0)]
        yield "append", [command("appendRows", rows=copies)], frame.iloc[[*rows, 1, 0]]
        yield "insert", [command("insertRows", row=1, rows=copies)], frame.iloc[[0, 1, *rows]]
        commands = [command("deleteRows", start=0), command("appendRows", rows=copies)]
        yield "refill", commands, frame.iloc[[1, 0]]
    if "n_f8" in plain_columns(frame):
        where = "n_f8 > 1 & ~flag | n_f8 == 0"
        yield "where", [command("deleteRows", where=where)], frame[~frame.eval(where)]


def column_edits(frame):
    names = plain_columns(frame)
    if not names:
        return

    first, last = names[0], names[-1]
    is_named = isinstance(first, str)
    new = "added" if is_named else 77
    for kind, value in {"integer": 7, "float": 0.5, "flag": True, "text": "né"}.items():
        if is_named or kind != "text":
            expected = frame.copy()
            expected[new] = pd.Series([value]).repeat(len(frame)).array
            yield f"add_{kind}", [command("addColumn", name=str(new), value=value)], expected

    for kind, name in {"first": first, "last": last}.items():
        renamed = frame.rename(columns={name: new})
        yield f"rename_{kind}", [command("renameColumn", column=str(name), to=str(new))], renamed
        if len(names) > 1:
            dropped = frame.drop(columns=[name])
            yield f"drop_{kind}", [command("dropColumn", column=str(name))], dropped

    backwards = [str(name) for name in reversed(names)]
    yield "reorder", [command("reorderColumns", columns=backwards)], frame[names[::-1]]

    if "n_f8" in names:
        commands = [command("addColumn", name="r", expression="sqrt(n_f8 * n_f8 + 1)")]
        yield "compute", commands, frame.assign(r=np.sqrt(frame.n_f8 * frame.n_f8 + 1))
        commands = [command("retypeColumn", column="n_f8", type="float32")]
        yield "retype", commands, frame.astype({"n_f8": "f4"})
    if "n_i8" in names:
        commands = [command("addColumn", name="day", expression='Timestamp("2020-02-29")')]
        if "time_s" not in names:
            yield "add_time", commands, frame.assign(day=pd.Timestamp("2020-02-29").as_unit("ns"))
        commands = [command("retypeColumn", column="n_i8", type="text")]
        yield "to_text", commands, frame.assign(n_i8=frame.n_i8.map(str))
        commands = [command("setColumn", column="n_i8", expression="n_i8 * 2 - 1", where="flag")]
        yield "set", commands, frame.assign(n_i8=frame.n_i8.where(~frame.flag, frame.n_i8 * 2 - 1))
        commands = [command("addColumn", name="copy", expression="text")]
        yield "copy_text", commands, frame.assign(copy=frame.text)
        commands = [
            command("replace", column="text", find="an", **{"with": "og"}),
            command("fill", columns=["text", "gaps"], start=1, stop=2, value=None),
        ]
        expected = frame.assign(text=frame.text.str.replace("an", "og"))
        expected.iloc[1, [names.index("text"), names.index("gaps")]] = np.nan
        yield "replace", commands, expected
    if "zoned_ms" in names:
        sources = {"a": "time_s", "b": "zoned_ms", "c": "span_ns"}
        commands = [command("addColumn", name=new, expression=old) for new, old in sources.items()]
        yield "copy_times", commands, frame.assign(**{n: frame[o] for n, o in sources.items()})
        commands = [command("retypeColumn", column="time_s", type="datetime64[ms]")]
        yield "unit", commands, frame.astype({"time_s": "M8[ms]"})


def index_edits(frame, is_table):
    if frame.index.nlevels == 1:
        old = frame.index.name or "index"
        yield "index_name", [command("renameColumn", column=old, to="k")], frame.rename_axis("k")
    if frame.index.names[0] == "letter":
        commands = [command("renameColumn", column="letter", to="k")]
        yield "level_name", commands, frame.rename_axis(index={"letter": "k"})
    if frame.index.names[0] in ("letter", "word"):
        name = frame.index.names[0]
        commands = [command("widenColumn", column=name, width=20)] if is_table else []
        commands.append(command("set", row=4, column=name, value="a longer one"))
        label = frame.index.get_level_values(0)[4]
        yield "longer_label", commands, frame.rename(index={label: "a longer one"})
    if is_table and "text" in plain_columns(frame):
        commands = [
            command("widenColumn", column="text", width=40),
            command("set", row=0, column="text", value="w" * 40),
        ]
        expected = frame.copy()
        expected.iloc[0, list(frame).index("text")] = "w" * 40
        yield "widen", commands, expected


def plan(folder, step):
    scripts, turns = {}, itertools.count()
    with pd.HDFStore(folder / "source.h5", "w") as store:
        frames.write_table_only(store, frames.write_both(store, "table"))
        frames.write_fixed_only(store, frames.write_both(store, "fixed"))

        for key in store:
            if key == "/" or (any(word in key for word in SKIPPED) and "period_M" not in key):
                continue
            frame, is_table = store[key], key.startswith("/table")
            edits = [*row_edits(frame, key), *index_edits(frame, is_table)]
            if "/index/" not in key or key.endswith(("levels", "named")):
                edits += column_edits(frame)
            if "/series/" in key:
                edits = edits[2:3] + edits[5:]
            if not key.endswith("/index/named"):
                edits = [edit for edit in edits if next(turns) % int(step) == 0]

            name = key.strip("/").replace("/", "-")
            with pd.HDFStore(folder / f"{name}.h5", "w") as copies:
                for edit, _, _ in edits:
                    options = {"recursive": True, "propindexes": edit in ("append", "widen")}
                    store.get_node(key)._f_copy(copies.root, edit, **options)
            expected = {edit: result for edit, _, result in edits}
            (folder / f"{name}.pickle").write_bytes(pickle.dumps(expected))
            scripts[name] = [[{"path": edit, **one} for one in some] for edit, some, _ in edits]
    print(json.dumps(scripts))


def assert_same(actual, expected):
    options = {"check_freq": False, "check_exact": True, "check_index_type": len(expected) > 0}
    if isinstance(expected, pd.Series):
        pd.testing.assert_series_equal(actual, expected, **options)
    else:
        pd.testing.assert_frame_equal(actual, expected, check_dtype=len(expected) > 0, **options)


def judge_one(store, key, expected):
    assert_same(store[key], expected)
    storer = store.get_storer(key)
    if not storer.is_table:
        frequency = getattr(store[key].index, "freq", None)
        if isinstance(expected.index, (pd.DatetimeIndex, pd.TimedeltaIndex)) and frequency:
            type(expected.index)(expected.index, freq=frequency)
        return

    assert storer.nrows == storer.table.attrs.NROWS == len(expected)
    store.append(key, expected, index=False)
    twice = expected.iloc[[*range(len(expected))] * 2]
    assert_same(store[key], twice)
    for name in {"n_f8", "n_i1", "text"} & set(storer.data_columns):
        value = twice[name].iloc[0]
        value = value.item() if isinstance(value, np.generic) else value
        assert_same(store.select(key, f"{name} == {value!r}"), twice[twice[name] == value])


def judge(folder):
    for path in sorted(folder.glob("*.pickle")):
        with pd.HDFStore(path.with_suffix(".h5")) as store:
            for key, expected in pickle.loads(path.read_bytes()).items():
                try:
                    judge_one(store, key, expected)
                except Exception as error:
                    print(f"{path.stem} {key}: {error!r}"[:400])


if __name__ == "__main__":
    {"plan": plan, "judge": judge}[sys.argv[1]](Path(sys.argv[2]), *sys.argv[3:])

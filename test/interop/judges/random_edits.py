"""Random edits, done with h5py and NumPy, and told as edit commands.

`play FOLDER SEED STEPS` writes `start.h5`, prints the actions, and writes `expected-N.h5` for the
Nth save. `judge FOLDER` prints where a `saved-N.h5` differs from that.
"""

import json
import random
import sys
from pathlib import Path

import h5py
import numpy as np
from numpy.lib import recfunctions

TEXT = h5py.string_dtype()
TYPES = ("<i4", ">i8", "<f8", ">f4", "<i2")


def objects(file):
    found = {}
    file.visit_links(lambda name: found.update({f"/{name}": file.get(name, getlink=True)}))
    return found


def replace(file, path, values, **options):
    """Puts a new dataset in the place of an old one, under all its names."""
    old = file[path]
    new = file.create_dataset(None, data=values, **options)
    for name in old.attrs:
        new.attrs.create(name, old.attrs[name], dtype=old.attrs.get_id(name).dtype)
    links = [name for name, link in objects(file).items() if isinstance(link, h5py.HardLink)]
    for name in [name for name in links if file[name] == old]:
        del file[name]
        file[name] = new


class Editor:
    """Each `edit_` method changes the file and gives the command, or fails with a LookupError."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.names = iter(f"n{number}" for number in range(10**6))

    def pick(self, test=lambda _: True):
        hard = [name for name, link in objects(self.file).items() if type(link) is h5py.HardLink]
        return self.random.choice([name for name in hard if test(self.file[name])])

    def dataset(self, test=lambda _: True):
        return self.pick(lambda found: isinstance(found, h5py.Dataset) and test(found))

    def array(self):
        return self.dataset(lambda found: not found.dtype.names and found.size > 0)

    def table(self, rows=0):
        path = self.dataset(lambda found: found.dtype.names and len(found) >= rows)
        return path, self.file[path][()]

    def field(self, table, text=False):
        names = [name for name in table.dtype.names if (table.dtype[name].kind in "SO") == text]
        return self.random.choice(names)

    def free(self, outside="\0"):
        groups = [name for name, link in objects(self.file).items() if type(link) is h5py.HardLink]
        groups = [name for name in groups if isinstance(self.file[name], h5py.Group)]
        groups = [name for name in groups if not f"{name}/".startswith(f"{outside}/")]
        return f"{self.random.choice(['', *groups])}/{next(self.names)}"

    def number(self):
        return self.random.randrange(-99, 100)

    def span(self, length):
        return sorted(self.random.randint(0, length) for _ in range(2))

    def attribute(self):
        path = self.pick(lambda found: len(found.attrs) > 0)
        return path, self.file[path].attrs, self.random.choice(sorted(self.file[path].attrs))

    def edit_createGroup(self):
        return {"path": self.file.create_group(self.free()).name}

    def edit_createDataset(self):
        shape = [self.random.randint(1, 40) for _ in range(self.random.randint(1, 3))]
        path, dtype, fill = self.free(), self.random.choice(TYPES), self.number()
        self.file.create_dataset(path, shape, dtype, fillvalue=fill)
        storage = self.random.choice([{}, {"compression": "gzip"}, {"chunks": [3] * len(shape)}])
        growth = self.random.choice([{}, {"maxShape": [None] * len(shape)}])
        return {"path": path, "type": dtype, "shape": shape, "fill": fill, **storage, **growth}

    def edit_createTable(self):
        path, columns = self.free(), {"a": "<f8", "b": "<i4", "s": "S4", "t": "string"}
        dtype = [(name, TEXT if code == "string" else code) for name, code in columns.items()]
        self.file.create_dataset(path, (0,), dtype)
        listed = [{"name": name, "type": code} for name, code in columns.items()]
        return {"path": path, "layout": "compound", "columns": listed}

    def edit_link(self):
        path, target = self.free(), self.dataset()
        kind = self.random.choice(["hard", "soft", "external"])
        links = {"soft": h5py.SoftLink(target), "external": h5py.ExternalLink("far.h5", target)}
        self.file[path] = links.get(kind, self.file[target])
        far = {"file": "far.h5"} if kind == "external" else {}
        return {"path": path, "kind": kind, "target": target, **far}

    def edit_move(self):
        path = self.random.choice(list(objects(self.file)))
        to = self.free(outside=path)
        self.file.move(path, to)
        return {"path": path, "to": to}

    def edit_copy(self):
        path, to = self.pick(), self.free()
        self.file.copy(path, to)
        return {"path": path, "to": to}

    def edit_delete(self):
        path = self.random.choice(list(objects(self.file)))
        del self.file[path]
        return {"path": path}

    def edit_resize(self):
        path = self.array()
        old = self.file[path]
        shape = [self.random.randint(1, 40) for _ in old.shape]
        values = np.full(shape, old.fillvalue, old.dtype)
        both = tuple(slice(min(a, b)) for a, b in zip(shape, old.shape, strict=True))
        values[both] = old[both]
        replace(self.file, path, values, fillvalue=old.fillvalue)
        return {"path": path, "shape": shape}

    def edit_convert(self):
        path, dtype = self.array(), self.random.choice(TYPES)
        old = self.file[path]
        replace(self.file, path, old[()].astype(dtype), fillvalue=old.fillvalue)
        compression = self.random.choice(["none", "gzip 1", "lzf"])
        return {"path": path, "type": dtype, "compression": compression}

    def edit_set(self):
        path, value = self.array(), self.number()
        index = [self.random.randrange(side) for side in self.file[path].shape]
        self.file[path][tuple(index)] = value
        return {"path": path, "index": index, "value": value}

    def edit_setAttribute(self):
        path, name = self.pick(), next(self.names)
        value = self.random.choice(
            [self.number(), 0.5, "é" * self.random.randrange(900), [[1], [2]]]
        )
        self.file[path].attrs[name] = value
        return {"path": path, "name": name, "value": value}

    def edit_retypeAttribute(self):
        path, attributes, name = self.attribute()
        if isinstance(attributes[name], str):
            raise LookupError
        attributes[name] = np.asarray(attributes[name], ">f4")
        return {"path": path, "name": name, "type": ">f4"}

    def edit_renameAttribute(self):
        (path, _, name), to = self.attribute(), next(self.names)
        h5py.h5a.rename(self.file[path].id, name.encode(), to.encode())
        return {"path": path, "name": name, "to": to}

    def edit_deleteAttribute(self):
        path, attributes, name = self.attribute()
        del attributes[name]
        return {"path": path, "name": name}

    def new_rows(self, table):
        def cell(name):
            is_text = table.dtype[name].kind in "SO"
            return self.random.choice(["", "ab", "é"]) if is_text else self.number()

        count = self.random.randint(1, 30)
        rows = [{name: cell(name) for name in table.dtype.names} for _ in range(count)]
        encoded = [[one.encode() if type(one) is str else one for one in r.values()] for r in rows]
        return rows, np.array(list(map(tuple, encoded)), table.dtype)

    def edit_appendRows(self):
        path, table = self.table()
        rows, new = self.new_rows(table)
        replace(self.file, path, np.insert(table, len(table), new))
        return {"path": path, "rows": rows}

    def edit_insertRows(self):
        path, table = self.table()
        (rows, new), row = self.new_rows(table), self.random.randint(0, len(table))
        replace(self.file, path, np.insert(table, row, new))
        return {"path": path, "row": row, "rows": rows}

    def edit_deleteRows(self):
        path, table = self.table(1)
        (start, stop), name, limit = self.span(len(table)), self.field(table), self.number()
        rows = np.arange(len(table))
        replace(self.file, path, table[~((table[name] > limit) & (rows >= start) & (rows < stop))])
        return {"path": path, "where": f"{name} > {limit}", "start": start, "stop": stop}

    def set_values(self, path, table, name, rows, values):
        table[name][rows] = values
        self.file[path][...] = table

    def edit_setCells(self):
        path, table = self.table(2)
        name, values = self.field(table), [self.number(), self.number()]
        self.set_values(path, table, name, slice(2), values)
        return {"path": path, "row": 0, "columns": [name], "values": [[one] for one in values]}

    def edit_fill(self):
        path, table = self.table(1)
        name, (start, stop), value = self.field(table), self.span(len(table)), self.number()
        self.set_values(path, table, name, slice(start, stop), value)
        return {"path": path, "columns": [name], "start": start, "stop": stop, "value": value}

    def edit_replace(self):
        path, table = self.table(1)
        name = self.field(table, text=True)
        values = [text.replace(b"a", b"z") for text in table[name]]
        self.set_values(path, table, name, slice(None), values)
        return {"path": path, "column": name, "find": "a", "with": "z"}

    def edit_setColumn(self):
        path, table = self.table(1)
        name, other = self.field(table), self.field(table)
        rows = table[other] < 0
        self.set_values(path, table, name, rows, 1 - table[other][rows])
        return {"path": path, "column": name, "expression": f"1 - {other}", "where": f"{other} < 0"}

    def set_columns(self, path, columns):
        table = np.zeros(len(self.file[path]), [(name, v.dtype) for name, v in columns.items()])
        for name, values in columns.items():
            table[name] = values
        replace(self.file, path, recfunctions.repack_fields(table))

    def columns(self):
        path, table = self.table()
        return path, table, {name: table[name] for name in table.dtype.names}

    def edit_addColumn(self):
        (path, table, columns), name = self.columns(), next(self.names)
        other = self.field(table)
        self.set_columns(path, {**columns, name: (table[other] // 2).astype("<f8")})
        return {"path": path, "name": name, "expression": f"{other} // 2", "type": "<f8"}

    def edit_renameColumn(self):
        (path, _, columns), to = self.columns(), next(self.names)
        old = self.random.choice(list(columns))
        self.set_columns(path, {to if name == old else name: v for name, v in columns.items()})
        return {"path": path, "column": old, "to": to}

    def edit_retypeColumn(self):
        path, table, columns = self.columns()
        name, dtype = self.field(table), self.random.choice(TYPES)
        self.set_columns(path, {**columns, name: table[name].astype(dtype)})
        return {"path": path, "column": name, "type": dtype}

    def edit_widenColumn(self):
        path, table, columns = self.columns()
        name = self.random.choice([name for name in columns if table.dtype[name].kind == "S"])
        width = table.dtype[name].itemsize + 3
        self.set_columns(path, {**columns, name: table[name].astype(f"S{width}")})
        return {"path": path, "column": name, "width": width}

    def edit_reorderColumns(self):
        path, _, columns = self.columns()
        names = self.random.sample(list(columns), len(columns))
        self.set_columns(path, {name: columns[name] for name in names})
        return {"path": path, "columns": names}

    def edit_dropColumn(self):
        path, _, columns = self.columns()
        name = self.random.choice(list(columns)[1:])
        self.set_columns(path, {other: v for other, v in columns.items() if other != name})
        return {"path": path, "column": name}

    def edit(self, path):
        ops = [name.removeprefix("edit_") for name in dir(self) if name.startswith("edit_")]
        with h5py.File(path, "a") as self.file:
            while True:
                op = self.random.choice([*ops, "appendRows", "setAttribute"])
                try:
                    return {"op": op, **getattr(self, f"edit_{op}")()}
                except LookupError:
                    continue


def play(folder, seed, steps):
    editor, work = Editor(seed), folder / "work.h5"
    h5py.File(work, "w", libver="latest" if seed % 2 else None, track_order=seed % 3 == 0).close()
    (folder / "start.h5").write_bytes(work.read_bytes())

    states, now, actions = [work.read_bytes()], 0, []
    for step in range(steps):
        action = editor.random.choices(["edit", "undo", "redo", "save"], [14, 3, 2, 1])[0]
        if action == "save" or step == steps - 1:
            (folder / f"expected-{actions.count('save')}.h5").write_bytes(states[now])
            actions.append("save")
        elif action == "edit":
            work.write_bytes(states[now])
            actions.append(editor.edit(work))
            now += 1
            states[now:] = [work.read_bytes()]
        elif 0 <= (there := now + (1 if action == "redo" else -1)) < len(states):
            actions.append(action)
            now = there
    print(json.dumps(actions))


def content(path):
    def told(values):
        values = np.asarray(values)
        return repr((values.dtype.descr, values.shape, values.tolist()))

    lines, first_names = {}, {}
    with h5py.File(path, "r") as file:
        for name, link in sorted(objects(file).items()):
            if not isinstance(link, h5py.HardLink):
                lines[name] = (link.path, getattr(link, "filename", None))
                continue
            found = file[name]
            attributes = {key: told(found.attrs[key]) for key in sorted(found.attrs)}
            values = told(found[()]) if isinstance(found, h5py.Dataset) else None
            lines[name] = (first_names.setdefault(found.id, name), attributes, values)
    return lines


def judge(folder):
    for path in sorted(folder.glob("expected-*.h5")):
        expected = content(path)
        saved = content(path.with_name(path.name.replace("expected", "saved")))
        for name in sorted({*expected, *saved}):
            if expected.get(name) != saved.get(name):
                print(f"{path.name} {name}: {saved.get(name)} is not {expected.get(name)}"[:600])


if __name__ == "__main__":
    step = {"play": play, "judge": judge}[sys.argv[1]]
    step(Path(sys.argv[2]), *map(int, sys.argv[3:]))

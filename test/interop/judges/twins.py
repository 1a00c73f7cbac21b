"""Holds a repacked file against its source, through h5py alone.

    judges.twins SOURCE COPY [SOURCE COPY ...]

Prints, as JSON, each copy's differences and the number of values that were compared. Filters and
chunks may differ. What h5py cannot read in the source is skipped.
"""

import json
import os
import sys

import h5py
import hdf5plugin  # noqa: F401
import numpy as np

UNREADABLE = (OSError, TypeError, ValueError, KeyError, RuntimeError)
MOST_BYTES = 50_000_000


def address(node):
    return h5py.h5o.get_info(node.id).addr


def mappings(creation):
    def region(space):
        if space.get_select_type() != h5py.h5s.SEL_HYPERSLABS:
            return space.get_select_type()
        if space.is_regular_hyperslab():
            return space.get_regular_hyperslab()
        return space.get_select_hyper_blocklist().tolist()

    return [
        (
            creation.get_virtual_filename(at),
            creation.get_virtual_dsetname(at),
            region(creation.get_virtual_vspace(at)),
        )
        for at in range(creation.get_virtual_count())
    ]


def written_chunks(dataset):
    corners = []
    dataset.id.chunk_iter(lambda chunk: corners.append(chunk.chunk_offset))
    return sorted(corners)


def link_names(group):
    tracked = group.id.get_create_plist().get_link_creation_order()
    names = []
    index = h5py.h5.INDEX_CRT_ORDER if tracked else h5py.h5.INDEX_NAME
    group.id.links.iterate(names.append, idx_type=index)
    return names


class Side:
    """Knows each object by the first path to it, in the order of names."""

    def __init__(self, path):
        self.file, self.paths = h5py.File(path, "r", locking=False), {}
        self.note(self.file["/"], b"")
        with open(path, "rb") as raw:
            self.user_block = raw.read(self.file.userblock_size)

    def note(self, node, path):
        if self.paths.setdefault(address(node), path) != path or not isinstance(node, h5py.Group):
            return
        for name in sorted(link_names(node)):
            if node.id.links.get_info(name).type == h5py.h5l.TYPE_HARD:
                try:
                    self.note(node[name], path + b"/" + name)
                except UNREADABLE:
                    continue

    def plain(self, value):
        """Nested lists of bytes and paths, which compare with ==."""
        if isinstance(value, h5py.Reference):
            try:
                target = self.file[value]
            except UNREADABLE:
                return None
            if not isinstance(value, h5py.RegionReference):
                return self.paths.get(address(target))
            return [self.paths.get(address(target)), self.plain(target[value])]
        if isinstance(value, h5py.Empty | str | bytes) or value is None:
            return value

        value = np.asarray(value)
        if value.dtype.names:
            return [self.plain(value[name]) for name in value.dtype.names]
        if value.dtype == object:
            return [value.shape, [self.plain(item) for item in value.flat]]
        if value.dtype.kind in "fc" and value.dtype.itemsize > 8:
            return [value.shape, [repr(item) for item in value.flat]]
        return [value.shape, value.tobytes()]

    def type_of(self, datatype):
        name = datatype.committed() and self.paths.get(h5py.h5o.get_info(datatype).addr, "unnamed")
        return [datatype.copy(), name]


class Comparison:
    def __init__(self, source, copy):
        self.sides, self.differences, self.compared = [Side(source), Side(copy)], [], 0
        self.check("user block", self.sides, lambda side, _: side.user_block)
        self.check("hard links", self.sides, lambda side, _: sorted(side.paths.values()))
        for path in self.sides[0].paths.values():
            self.object(path or b"/")

    def check(self, where, nodes, read):
        try:
            old = read(self.sides[0], nodes[0])
        except UNREADABLE:
            return
        try:
            new = read(self.sides[1], nodes[1])
        except UNREADABLE as error:
            new = error
        self.compared += 1
        if old != new:
            self.differences.append(f"{where}: {old!r:.200} became {new!r:.200}")

    def object(self, path):
        nodes = [side.file[path] for side in self.sides]

        def check(what, read):
            self.check(f"{path.decode(errors='replace')} {what}", nodes, read)

        check("kind", lambda _, node: type(node))
        check("comment", lambda side, _: side.file.id.get_comment(path))
        check("attributes", lambda _, node: list(node.attrs))
        for name in nodes[0].attrs:
            check(name, lambda side, node, n=name: side.plain(node.attrs[n]))
            check(name, lambda side, node, n=name: side.type_of(node.attrs.get_id(n).get_type()))

        if isinstance(nodes[0], h5py.Datatype):
            check("type", lambda side, node: side.type_of(node.id))
        if isinstance(nodes[0], h5py.Dataset):
            self.dataset(nodes, check)
        if isinstance(nodes[0], h5py.Group):
            check("members", lambda _, node: link_names(node))
            for name in link_names(nodes[0]):
                check(name, lambda side, node, n=name: self.link(side, node, n))

    def link(self, side, group, name):
        if group.id.links.get_info(name).type == h5py.h5l.TYPE_HARD:
            return side.paths[address(group[name])]
        return group.id.links.get_val(name)

    def dataset(self, nodes, check):
        check("type", lambda side, node: side.type_of(node.id.get_type()))
        check("shape", lambda _, node: (node.shape, node.maxshape))
        # h5py crashes on the fill value of some compounds with variable strings.
        if not nodes[0].id.get_type().detect_class(h5py.h5t.ARRAY):
            check("fill value", lambda side, node: side.plain(node.fillvalue))
        check("external", lambda _, node: node.external)
        if nodes[0].is_virtual:
            check("mappings", lambda _, node: mappings(node.id.get_create_plist()))
        if nodes[0].chunks and nodes[0].chunks == nodes[1].chunks:
            check("written chunks", lambda _, node: written_chunks(node))
        if (nodes[0].size or 0) * nodes[0].id.get_type().get_size() < MOST_BYTES:
            check("values", lambda side, node: side.plain(node[()]))


def compare(source, copy):
    # h5py looks for external storage in the working directory.
    os.chdir(os.path.dirname(source))
    try:
        h5py.File(source, "r", locking=False).close()
    except OSError:
        return {"differences": [], "compared": 0}

    comparison = Comparison(source, copy)
    for side in comparison.sides:
        side.file.close()
    return {"differences": comparison.differences, "compared": comparison.compared}


if __name__ == "__main__":
    pairs = zip(sys.argv[1::2], sys.argv[2::2], strict=True)
    print(json.dumps({copy: compare(source, copy) for source, copy in pairs}))

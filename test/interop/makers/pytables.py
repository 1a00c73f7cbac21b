"""Writes each kind of PyTables leaf, with the atoms that HDF5 has no meaning for."""

import sys

import numpy as np
import tables

COLOURS = tables.Enum(["red", "green", "blue"])
TIMES = np.array([0, 1178896298.832258, -1.25, 2**31 - 1])


class Row(tables.IsDescription):
    name = tables.StringCol(4, pos=0)
    flag = tables.BoolCol(pos=1)
    second = tables.Time32Col(pos=2)
    instant = tables.Time64Col(pos=3)
    colour = tables.EnumCol(COLOURS, "red", "uint8", pos=4)
    grid = tables.Int16Col(shape=(2, 2), pos=5)
    wave = tables.ComplexCol(16, pos=6)

    class place(tables.IsDescription):
        x = tables.Float32Col(pos=0)
        seen = tables.BoolCol(shape=2, pos=1)


def write_table(file, name, byteorder):
    table = file.create_table("/", name, Row, byteorder=byteorder)
    for at, time in enumerate(TIMES):
        place = (at / 10, [True, at == 2])
        row = ("full"[: at + 1], at % 2, int(time), time, at % 3, np.eye(2) * at, at + 2j, place)
        table.append([row])
    table.cols.second.create_index()


if __name__ == "__main__":
    with tables.open_file(sys.argv[1], "w") as file:
        write_table(file, "little", "little")
        write_table(file, "big", "big")

        file.create_array("/", "flags", np.eye(3, dtype=bool))
        file.create_carray("/", "cube", obj=np.arange(24).reshape(2, 3, 4))
        file.create_earray("/", "times", tables.Time64Atom(), (0,)).append(TIMES)

        ragged = {
            "numbers": (tables.Int32Atom(), [[1, 2], [], [3]]),
            "switches": (tables.BoolAtom(), [[True], [False, True]]),
            "bytes": (tables.VLStringAtom(), [b"abc", b"", "é".encode()]),
            "texts": (tables.VLUnicodeAtom(), ["日本", "😀", ""]),
            "objects": (tables.ObjectAtom(), [{"a": [1, None]}, "text", 2.5]),
        }
        for name, (atom, rows) in ragged.items():
            array = file.create_vlarray("/", name, atom)
            for row in rows:
                array.append(row)

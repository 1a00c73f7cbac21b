"""Writes netCDF-4 variables that use packing, fill values, valid ranges, times and text."""

import sys

import netCDF4
import numpy as np

CALENDARS = ("standard", "proleptic_gregorian", "noleap", "all_leap", "360_day", "julian")


def add(file, name, dtype, dimensions, stored, fill=None, **attributes):
    variable = file.createVariable(name, dtype, dimensions, fill_value=fill, zlib=dtype is not str)
    variable.setncatts(attributes)
    variable.set_auto_maskandscale(False)
    variable[: len(stored)] = stored


if __name__ == "__main__":
    with netCDF4.Dataset(sys.argv[1], "w") as file:
        file.title = "Survey"
        for name, size in (("time", 4), ("y", 2), ("x", 3), ("letters", 5)):
            file.createDimension(name, size)

        cube = np.arange(-12, 12).reshape(4, 2, 3) * 111
        cube[1, 1] = -999
        for name, real in (("single", np.float32), ("double", np.float64)):
            packing = {"scale_factor": real(0.01), "add_offset": real(273.15), "units": "K"}
            add(file, name, "i2", ("time", "y", "x"), cube, -999, **packing)

        line = ("time",)
        add(file, "unwritten", "f4", line, [1.5, 2.5])
        add(file, "marked", "f8", line, [1, -1, -2, np.nan], np.nan, missing_value=[-1.0, -2.0])
        add(file, "ranged", "i4", line, [-1, 0, 10, 11], valid_range=np.int32([0, 10]))
        add(file, "unsigned", "i1", line, [-1, -2, 3, 127], -1, _Unsigned="true")
        add(file, "names", str, line, np.array(["a", "é", "", "d"], object))
        add(
            file,
            "codes",
            "S1",
            ("y", "letters"),
            np.array([b"abc", b"defgh"]).view("S1").reshape(2, 5),
        )

        add(file, "time", "i4", line, [0, 1, -25, 10**6], units="hours since 1900-01-01 06:00:00")
        add(
            file,
            "ancient",
            "f8",
            line,
            [17067072, 17067078.5, 0, 1],
            units="hours since 1-1-1 00:00:0.0",
        )
        add(
            file,
            "zoned",
            "i8",
            line,
            [0, 1, 2, 3],
            units="minutes since 2020-01-01T00:00:00 -06:00",
        )
        for calendar in CALENDARS:
            days = [0, 59.25, 365 * 150 + 1 / 3, -400]
            add(file, calendar, "f8", line, days, units="days since 1850-01-01", calendar=calendar)

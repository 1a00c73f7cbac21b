"""Whether a value in the command line's JSON is the one that a library read."""

import datetime
import re
from decimal import Decimal

import numpy as np
import pandas as pd

DURATION = re.compile(r"(-?)P(\d+)D(?:T(\d+)H(\d+)M([\d.]+)S)?")
DIGITS = {"s": 0, "ms": 3, "us": 6, "ns": 9}


def text(value):
    data = value.encode("utf-8", "surrogateescape") if isinstance(value, str) else bytes(value)
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")


def same_float(theirs, ours):
    if not isinstance(ours, int | Decimal) and ours not in ("NaN", "Infinity", "-Infinity"):
        return False
    width = np.float64 if theirs.dtype.itemsize > 8 else theirs.dtype.type
    theirs, ours = width(theirs), width(float(ours))
    if np.isnan(theirs):
        return bool(np.isnan(ours))
    return theirs == ours and np.signbit(theirs) == np.signbit(ours)


def same_time(theirs, ours):
    """The same instant, offset and number of digits."""
    parsed = pd.Timestamp(ours)
    digits = len((re.findall(r"\.(\d+)", ours) or [""])[0])
    has_digits = digits == DIGITS[theirs.unit]
    return parsed.utcoffset() == theirs.utcoffset() and parsed == theirs and has_digits


def same_duration(theirs, ours):
    sign, *parts = DURATION.fullmatch(ours).groups("0")
    seconds = sum(Decimal(n) * size for n, size in zip(parts, (86400, 3600, 60, 1), strict=True))
    count = int(theirs.to_timedelta64().view("i8"))
    return (-seconds if sign else seconds) * 10 ** DIGITS[theirs.unit] == count


def same_cell(theirs, ours, nan_is_missing=False):
    """For a cell of a table. Outside float columns, NaN is how pandas marks a gap."""
    if theirs is None or theirs is np.ma.masked or theirs is pd.NaT or theirs is pd.NA:
        return ours is None
    if isinstance(theirs, np.void):
        theirs = {name: theirs[name] for name in theirs.dtype.names}
    if isinstance(theirs, dict):
        is_object = isinstance(ours, dict) and list(ours) == [str(key) for key in theirs]
        return is_object and all(same_cell(item, ours[str(key)]) for key, item in theirs.items())
    if isinstance(theirs, list | tuple | np.ndarray):
        is_list = isinstance(ours, list) and len(ours) == len(theirs)
        return is_list and all(map(same_cell, theirs, ours))
    if isinstance(theirs, np.datetime64):
        return same_cell(pd.Timestamp(theirs), ours)
    if isinstance(theirs, np.timedelta64):
        return same_cell(pd.Timedelta(theirs), ours)
    if isinstance(theirs, bool | np.bool_):
        return ours is bool(theirs)
    if isinstance(theirs, int | np.integer):
        return type(ours) is int and ours == int(theirs)
    if isinstance(theirs, float | np.floating):
        if nan_is_missing and np.isnan(theirs):
            return ours is None
        return same_float(np.asarray(theirs)[()], ours)
    if isinstance(theirs, complex | np.complexfloating):
        return same_cell({"r": theirs.real, "i": theirs.imag}, ours)
    if not isinstance(ours, str):
        return False
    if isinstance(theirs, datetime.datetime):
        return same_time(pd.Timestamp(theirs), ours)
    if isinstance(theirs, datetime.timedelta):
        return same_duration(pd.Timedelta(theirs), ours)
    return ours == (text(theirs) if isinstance(theirs, bytes) else str(theirs))

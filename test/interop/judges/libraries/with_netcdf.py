import netCDF4
import numpy as np

from judges.libraries.arrays import array_columns

MAX_VALUES = 200_000


def paths(file):
    with netCDF4.Dataset(file) as dataset:
        variables = dataset.variables.items()
        plain = (n for n, v in variables if isinstance(v.datatype, np.dtype) or v.dtype is str)
        return [f"/{name}" for name in plain if 0 < dataset[name].size <= MAX_VALUES]


def times(variable, values):
    calendar = getattr(variable, "calendar", "standard")
    dates = netCDF4.num2date(values, variable.units, calendar)
    is_real = calendar in ("standard", "gregorian", "proleptic_gregorian")
    unit = "microseconds" if values.dtype.kind == "f" else "seconds"

    def iso(date):
        date = date.change_calendar("proleptic_gregorian") if is_real else date
        return date.isoformat(timespec=unit)

    texts = [None if date is np.ma.masked else iso(date) for date in np.ma.ravel(dates)]
    return np.array(texts, dtype=object).reshape(values.shape)


def columns(file, path):
    with netCDF4.Dataset(file) as dataset:
        variable = dataset[path]
        values = np.ma.asarray(variable[...])
        if " since " in getattr(variable, "units", ""):
            values = times(variable, values)
        if values.dtype == "S1" and values.ndim > 1:
            values = netCDF4.chartostring(values)

        names = {f"dim_{axis}": name for axis, name in enumerate(variable.dimensions)}
        return [(names.get(name, name), *rest) for name, *rest in array_columns(values)]

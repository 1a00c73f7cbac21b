import pandas as pd


def paths(file):
    with pd.HDFStore(file, "r") as store:
        groups = store.groups()
        return [group._v_pathname for group in groups if "pandas_type" in group._v_attrs]


def label(name):
    if isinstance(name, tuple):
        return ".".join(filter(None, map(label, name)))
    return name.strftime("%Y-%m-%dT%H:%M:%S") if isinstance(name, pd.Timestamp) else str(name)


def column(name, values):
    is_float = values.dtype.kind in "fc" and not isinstance(values.dtype, pd.CategoricalDtype)
    if isinstance(values.dtype, pd.CategoricalDtype):
        return name, list(values), True
    return name, values.array if values.dtype.kind in "MmO" else values.to_numpy(), not is_float


def frame_columns(frame):
    if isinstance(frame, pd.Series):
        frame = frame.to_frame("values" if frame.name is None else frame.name)

    index, result = frame.index, []
    for level, name in enumerate(index.names):
        unnamed = "index" if index.nlevels == 1 else f"level_{level}"
        result.append(
            column(unnamed if name is None else label(name), index.get_level_values(level))
        )
    return result + [column(label(name), frame.iloc[:, at]) for at, name in enumerate(frame)]


def columns(file, path):
    return frame_columns(pd.read_hdf(file, path))

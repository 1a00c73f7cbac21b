import pickle
import shutil
import tempfile

import pandas as pd
import tables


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


def modernise(attributes):
    """Mends what Python 2 wrote and pandas no longer reads. No value depends on it."""
    if isinstance(getattr(attributes, "encoding", None), bytes):
        attributes.encoding = attributes.encoding.decode()
    if isinstance(getattr(attributes, "info", None), bytes):
        old_offset = b"pandas.tseries.offsets\nSecond"
        info = pickle.loads(attributes.info.replace(old_offset, b"argparse\nNamespace"))
        info["index"]["freq"] = None
        attributes.info = info


def columns(file, path):
    try:
        return frame_columns(pd.read_hdf(file, path))
    except (AttributeError, TypeError):
        with tempfile.TemporaryDirectory() as folder:
            copy = shutil.copyfile(file, f"{folder}/copy.h5")
            with tables.open_file(copy, "a") as stored:
                modernise(stored.get_node(path)._v_attrs)
            return frame_columns(pd.read_hdf(copy, path))

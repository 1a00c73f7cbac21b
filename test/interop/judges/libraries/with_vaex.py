import h5py
import vaex


def paths(file):
    with h5py.File(file, "r") as stored:
        places = ("table", "data", "columns", "particles/0000000001")
        return [f"/{place}" for place in places if place in stored][:1]


def values(frame, name):
    array = frame[name].values
    if not hasattr(array, "to_pylist"):
        return array
    is_time = str(array.type).startswith(("timestamp", "duration"))
    return array.to_numpy(zero_copy_only=False) if is_time else array.to_pylist()


def columns(file, _):
    frame = vaex.open(file)
    return [(name, values(frame, name), False) for name in frame.get_column_names(hidden=True)]

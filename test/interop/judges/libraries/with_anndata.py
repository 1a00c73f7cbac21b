import functools

import anndata
import h5py

from judges.libraries.with_pandas import frame_columns

read = functools.cache(anndata.read_h5ad)


def paths(file):
    with h5py.File(file, "r") as stored:
        layers = [f"layers/{name}" for name in stored.get("layers", [])]
        return [f"/{name}" for name in ("obs", "var", "X", *layers) if name in stored]


def columns(file, path):
    data = read(file)
    if path in ("/obs", "/var"):
        return frame_columns(getattr(data, path[1:]))

    matrix = data.X if path == "/X" else data.layers[path.rpartition("/")[2]]
    dense = matrix.toarray() if hasattr(matrix, "toarray") else matrix
    return [(str(at), values, False) for at, values in enumerate(dense.T)]

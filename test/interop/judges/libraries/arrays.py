import numpy as np


def array_columns(array):
    """The last two axes are rows and columns. Each earlier one gets a column of positions."""
    if array.ndim < 2:
        return [("value", array.reshape(-1), False)]

    rows = array.reshape(-1, array.shape[-1])
    positions = np.indices(array.shape[:-1]).reshape(array.ndim - 1, -1)[:-1]
    leading = [(f"dim_{axis}", values, False) for axis, values in enumerate(positions)]
    return leading + [(str(at), rows[:, at], False) for at in range(rows.shape[1])]

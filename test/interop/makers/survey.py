"""Writes a small survey, and tables that share its rows. Tests import `frame` to judge by."""

import sys

import h5py
import numpy as np
import pandas as pd

ROWS = 3000
draw = np.random.default_rng(5)
frame = pd.DataFrame(
    {
        "image_id": draw.choice(["PSP_003092_0985", "ESP_011296_0975_long_name", "é"], ROWS),
        "marking": pd.Series(draw.choice(["fan", "blotch", "none"], ROWS)).mask(
            draw.random(ROWS) < 0.1
        ),
        "x": pd.Series(draw.normal(0, 2, ROWS).round()).mask(draw.random(ROWS) < 0.1),
        "votes": draw.poisson(12, ROWS),
        "rising": np.arange(ROWS) * 2,
        "size": pd.Categorical(draw.choice(["s", "m", "l"], ROWS), ["s", "m", "l"], ordered=True),
        "month": pd.period_range("2012-01", periods=ROWS, freq="M"),
        "day": pd.period_range("2012-01-01", periods=ROWS, freq="D"),
    }
).set_axis(pd.date_range("2012-11-10", periods=ROWS, freq="h", unit="ns") + pd.Timedelta(1, "ns"))

if __name__ == "__main__":
    with pd.HDFStore(sys.argv[1], "w") as store:
        store.append("df", frame, data_columns=["x", "image_id"])
        store.append_to_multiple({"left": ["votes"], "right": None}, frame[["votes", "x"]], "left")
        store.put("short", pd.DataFrame({"marking": ["fan", "none"], "weight": [2, 5]}))
    with h5py.File(sys.argv[1], "a") as file:
        file["cube"] = np.arange(24).reshape(2, 3, 4)
        file["line"] = [5, 1, 9, 3]

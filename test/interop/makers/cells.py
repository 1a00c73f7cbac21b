"""Writes an AnnData file with every kind of column and matrix."""

import sys

import anndata
import numpy as np
import pandas as pd
import scipy.sparse

if __name__ == "__main__":
    anndata.settings.allow_write_nullable_strings = True
    matrix = scipy.sparse.random(6, 9, 0.3, "csr", "f4", random_state=3)
    obs = {
        "type": pd.Categorical(["T", "B", None, "T", "NK", "é"]),
        "count": pd.array([1, None, 3, 2**53 + 1, 5, 6], "Int64"),
        "passed": pd.array([True, None, False, True, True, None], "boolean"),
        "note": pd.array(["a", None, "c", "d", "e", "f"], "string"),
        "score": [0.5, np.nan, 1, 2, 3, 4],
    }
    anndata.AnnData(
        matrix,
        pd.DataFrame(obs, index=[f"cell{at}" for at in range(6)]),
        pd.DataFrame({"z": range(9), "a": True}, index=pd.Index(list("abcdefghi"), name="gene")),
        layers={
            "columns": matrix.tocsc() * 2,
            "counts": (matrix * 9).astype("i8"),
            "dense": matrix.toarray(),
        },
    ).write_h5ad(sys.argv[1], compression="gzip")

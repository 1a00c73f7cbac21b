/** Python that makes a frame with a column of each type, and with the values that are most easily lost. */
export const RICH = `
import pyarrow as pa, pyarrow.feather as feather, pyarrow.parquet as pq
from astropy.io import fits
from astropy.table import MaskedColumn, Table
RICH = pd.DataFrame({
    "big": [2**63 - 1, -2**53 - 1, 0], "small": np.array([-128, 0, 127], "i1"), "huge": np.array([2**64 - 1, 0, 1], "u8"),
    "x": [0.1, np.nan, -np.inf], "single": np.array([0.1, 2, 3], "f4"), "ok": [True, False, True],
    "text": ["=1+1", None, "é, \\"日本\\"\\n"], "kind": pd.Categorical(["low", "high", None], ["low", "mid", "high"], ordered=True),
    "at": pd.to_datetime(["2024-03-01 12:00:00.123456789", None, "1969-12-31 00:00:00.0"]),
    "zoned": pd.to_datetime(["2024-03-01 12:00:00.000000001", "2024-07-01 00:00:00.0", None]).tz_localize("Europe/Paris"),
    "took": pd.to_timedelta([1, None, -86_400 * 10**9]),
})
`;

/** A folder in which Python and the command line take turns. Python starts once, since its libraries load slowly. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { h5desk, scratchFolder } from '../engine';
import { startPython } from '../python';

const SERVER = `
import contextlib, io, json, os, sys, textwrap, traceback, warnings
warnings.simplefilter("ignore")
os.chdir(sys.argv[1])
names = {}
exec(sys.argv[2], names)
for line in sys.stdin:
    printed = io.StringIO()
    try:
        with contextlib.redirect_stdout(printed):
            exec(textwrap.dedent(json.loads(line)), names)
        print(json.dumps({"printed": printed.getvalue().strip()}))
    except BaseException:
        print(json.dumps({"failure": traceback.format_exc()}))`;

const PRELUDE = `
import datetime, decimal, gzip, json, sqlite3, zipfile
import h5py, hdf5plugin, numpy as np, pandas as pd, tables
from pandas.testing import assert_frame_equal
def same(a, b, **how): assert_frame_equal(a, b, check_exact=True, **{"check_index_type": False, "check_freq": False, **how})
def equal(a, b): assert a == b, f"{a!r} != {b!r}"
def same_array(a, b): np.testing.assert_array_equal(a, b, strict=True)`;

/** Call it at the top of a test file. */
export function workshop(prelude = '') {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  const started = new Map();
  afterAll(() => Promise.all([...started.values()].map((one) => one.stop())));

  const pythonIn =
    (environment) =>
    async (strings, ...values) => {
      const setUp = environment === 'main' ? `${PRELUDE}\n${prelude}` : `${PRELUDE}\nimport vaex`;
      if (!started.has(environment))
        started.set(environment, startPython(SERVER, [folder, setUp], environment));
      const { printed, failure } = JSON.parse(
        await started.get(environment).ask(JSON.stringify(String.raw(strings, ...values))),
      );
      expect(failure).toBeUndefined();
      return printed;
    };

  /** A word that starts with `./` names a file in the folder. */
  const run = (...words) => h5desk(words.map((word) => (word.startsWith('./') ? at(word) : word)));
  async function ending(status, words) {
    const result = await run(...words);
    expect(result.status, `${words.join(' ')}\n${result.stderr}`).toBe(status);
    return result.stderr;
  }

  return {
    at,
    run,
    py: pythonIn('main'),
    /** With vaex and pandas 2. */
    oldPy: pythonIn('vaex'),
    write: (name, content) => writeFileSync(at(name), content),
    /** These two give the messages. */
    done: (...words) => ending(0, words),
    refused: (...words) => ending(2, words),
  };
}

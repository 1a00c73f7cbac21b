/** Lets a test stand between the engine and the disk. CommonJS, so that a child process can preload it. */

/* global require, exports */
const { promises } = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');

const OF_HANDLES = ['write', 'appendFile', 'truncate', 'sync', 'datasync'];

/**
 * Each change to a path that starts with `folder` becomes a call of `around(step)`, which may look,
 * fail or go on with `step.run()`. A write also has `step.runHalf()`. Gives what ends that.
 */
exports.interceptSteps = function interceptSteps(folder, around) {
  const real = { ...promises };
  const isInside = (path) => String(path).startsWith(folder);

  function intercepted(handle, path) {
    for (const name of OF_HANDLES) {
      const method = handle[name].bind(handle);
      const halves = {
        write: (bytes, from, length, at) => method(bytes, from, length >> 1, at),
        appendFile: (bytes) => method(bytes.subarray(0, bytes.length >> 1)),
      };
      handle[name] = (...args) =>
        around({
          name,
          path,
          run: () => method(...args),
          runHalf: halves[name] && (() => halves[name](...args)),
        });
    }
    return handle;
  }

  promises.open = async (path, flags, mode) => {
    const run = () => real.open(path, flags, mode);
    if (!isInside(path)) return run();
    return intercepted(await (flags === 'r' ? run() : around({ name: 'open', path, run })), path);
  };
  for (const name of ['rename', 'rm']) {
    promises[name] = (path, ...args) => {
      const run = () => real[name](path, ...args);
      return isInside(path) ? around({ name, path, run }) : run();
    };
  }
  syncBuiltinESMExports();

  return () => {
    Object.assign(promises, real);
    syncBuiltinESMExports();
  };
};

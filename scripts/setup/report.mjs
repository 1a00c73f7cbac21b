/**
 * Goes to stderr, so that the output of a command stays fit for a pipe.
 *
 * @param {string} message
 * @returns {void}
 */
export function say(message) {
  console.error(`h5desk: ${message}`);
}

/**
 * @param {unknown} error
 * @returns {string}
 */
export function reasonOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Steps overlap, so each names itself when it starts and again when it ends.
 *
 * @template T
 * @param {string} activity
 * @param {() => Promise<T>} work
 * @returns {Promise<T>}
 */
export async function step(activity, work) {
  const start = performance.now();
  say(`${activity}...`);

  const result = await work();
  say(`${activity}: done in ${((performance.now() - start) / 1000).toFixed(1)} s`);

  return result;
}

/**
 * Runs the body of a script, which gives the exit code. A failure prints its reason, not a stack.
 *
 * @param {() => Promise<number>} body
 * @returns {Promise<void>}
 */
export async function runScript(body) {
  try {
    process.exitCode = await body();
  } catch (error) {
    say(reasonOf(error));
    process.exitCode = 1;
  }
}

import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

import type { ready } from 'h5wasm/node';

import { Fault } from '../../../../protocol/fault';

export type WasmModule = Awaited<typeof ready>;

let loading: Promise<WasmModule> | undefined;

async function load(): Promise<WasmModule> {
  const module = await (await import('h5wasm/node')).ready;

  // Only the plugins that we ship may be found.
  while (module.get_plugin_search_paths().length > 0) module.remove_plugin_search_path(0);
  const plugins = createRequire(import.meta.url).resolve('h5wasm-plugins');
  module.insert_plugin_search_path(join(dirname(plugins), 'plugins'), 0);

  module.activate_throwing_error_handler();
  return module;
}

export function wasmModule(): Promise<WasmModule> {
  return (loading ??= load());
}

/** Runs a call into h5wasm, which throws HDF5's printed error stack. Its last entry is the cause. */
export function wasm<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    const { message } = Fault.from(error);
    const cause = [...message.matchAll(/^ *#\d+: .*?\(\): (.*)$/gm)].at(-1)?.[1];
    throw new Fault(cause ?? message, { details: message });
  }
}

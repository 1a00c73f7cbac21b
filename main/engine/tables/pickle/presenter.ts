import { valueText } from '../../../../protocol/cell';
import { Fault } from '../../../../protocol/fault';
import type { Value } from '../../../../protocol/value';
import { decodeText } from '../../hdf5/values/text';
import { KNOWN_CLASSES } from './classes';
import { shortName, type Entry, type Global, type Instance, type Pickled } from './pickled';

const MAX_DEPTH = 64;

/**
 * A pickle can use one part many times over, so a few bytes can stand for any number of values.
 * Without that, it has fewer values than bytes; these are how many more it may have.
 */
const EXTRA_IN_VALUE = 250_000;
const EXTRA_IN_READ = 8_000_000;
const CHARACTERS_PER_VALUE = 32;

function fullName({ module, name }: Global): string {
  return `${module}.${name}`;
}

/** The walk through one value, which counts what it makes. */
export class Walk {
  spent = 0;
  private depth = 0;
  private readonly open = new Set<object>();

  constructor(private readonly limit: number) {}

  show(pickled: Pickled): Value {
    this.spend(1);
    if (typeof pickled === 'string') this.spendText(pickled.length);
    if (typeof pickled === 'bigint' && BigInt.asIntN(65, pickled) !== pickled) {
      this.spend(pickled.toString(16).length);
    }
    if (typeof pickled !== 'object' || pickled === null) return pickled;
    if (this.open.has(pickled)) return '<cycle>';

    this.open.add(pickled);
    const value = this.deeper(() => this.showComposite(pickled));
    this.open.delete(pickled);

    if (typeof value === 'string') this.spendText(value.length);
    return value;
  }

  /** Keys become text. Where two would then be the same, as `1` and `"1"`, it is a list of pairs. */
  showEntries(entries: Entry[]): Value {
    const pairs = entries.map(([key, value]): [Value, Value] => [this.show(key), this.show(value)]);
    const fields = new Map<string, Value>();

    for (const [key, value] of pairs) {
      const name = key === null ? 'null' : valueText(key);
      this.spendText(name.length);
      fields.set(name, value);
    }
    return fields.size === pairs.length ? fields : pairs;
  }

  deeper<T>(step: () => T): T {
    if (++this.depth > MAX_DEPTH) throw new Fault(`nested more than ${MAX_DEPTH} levels deep`);
    const result = step();
    this.depth--;
    return result;
  }

  spend(values: number): void {
    this.spent += values;
    if (this.spent > this.limit) throw new Fault('it repeats its parts too often');
  }

  spendText(length: number): void {
    this.spend(length / CHARACTERS_PER_VALUE);
  }

  private showComposite(pickled: Extract<Pickled, object>): Value {
    switch (pickled.kind) {
      case 'bytes':
        return decodeText(pickled.bytes);
      case 'list':
      case 'tuple':
      case 'set':
        return pickled.items.map((item) => this.show(item));
      case 'dict':
        return this.showEntries(pickled.entries);
      case 'global':
        return shortName(pickled) === 'pandas.NA' ? null : fullName(pickled);
      case 'instance':
        return this.showInstance(pickled);
    }
  }

  private showInstance(instance: Instance): Value {
    const value = KNOWN_CLASSES.get(shortName(instance.maker))?.(instance, this);
    return value === undefined ? fullName(instance.maker) : value;
  }
}

/** Turns the pickled objects of one read into values, within limits set by the pickles' size. */
export class Presenter {
  private spent = 0;

  constructor(private readonly pickleSize: number) {}

  /** Throws where the value is past a limit. */
  value(pickled: Pickled): Value {
    const limit = EXTRA_IN_VALUE + 2 * this.pickleSize;
    const walk = new Walk(limit);
    try {
      return walk.show(pickled);
    } finally {
      this.spent += Math.min(walk.spent, limit);
    }
  }

  /** A cell that cannot be shown says why in its own place, so that its neighbours still show. */
  cell(pickled: Pickled): Value {
    if (this.spent > EXTRA_IN_READ + 4 * this.pickleSize) {
      throw new Fault('these pickled values repeat their parts too often to be shown');
    }

    try {
      return this.value(pickled);
    } catch (error) {
      return unshown(error);
    }
  }
}

export function unshown(error: unknown): string {
  if (!(error instanceof Fault)) throw error;
  return `<not shown: ${error.message}>`;
}

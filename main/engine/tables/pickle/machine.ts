import { Fault } from '../../../../protocol/fault';
import {
  is,
  itemsOf,
  shortName,
  type Entry,
  type Global,
  type Pickled,
  type Recipe,
} from './pickled';

export const MAX_PICKLE_MEMORY = 2 ** 30;
const MAX_NAME_LENGTH = 1000;

/** Roughly what V8 spends, in bytes. */
const COST = { slot: 12, scalar: 24, composite: 120 };

/** These only make an instance of the class that is their first argument. */
const CONSTRUCTORS = /^copy_?reg\.(_reconstructor|__newobj__)$/;

/** The stack and memo of the pickle machine. Where Python would call, it records the call. */
export class Machine {
  /** An estimate of the bytes that the result holds. */
  memory = 0;
  private readonly stack: Pickled[] = [];
  private readonly marks: number[] = [];
  private readonly memo: Pickled[] = [];

  push(value: Pickled): void {
    const length = typeof value === 'string' ? value.length : 0;
    this.spend(typeof value === 'object' && value ? COST.composite : COST.scalar + length);
    this.stack.push(value);
  }

  top(): Pickled {
    const value = this.stack.length > (this.marks.at(-1) ?? 0) ? this.stack.at(-1) : undefined;
    if (value === undefined) throw new Fault('an opcode lacks its operand');
    return value;
  }

  pop(): Pickled {
    const value = this.top();
    this.stack.pop();
    return value;
  }

  popMany(count: number): Pickled[] {
    return Array.from({ length: count }, () => this.pop()).reverse();
  }

  /** POP takes a mark where nothing lies above it. */
  discard(): void {
    if (this.marks.at(-1) === this.stack.length) this.marks.pop();
    else this.pop();
  }

  mark(): void {
    this.spend(COST.slot);
    this.marks.push(this.stack.length);
  }

  popToMark(): Pickled[] {
    const mark = this.marks.pop();
    if (mark === undefined) throw new Fault('an opcode lacks its mark');
    return this.stack.splice(mark);
  }

  remember(key = this.memo.length): void {
    // A key out of sequence turns the array into a hash table.
    this.spend(key > this.memo.length ? COST.composite : COST.slot);
    this.memo[key] = this.top();
  }

  recall(key: number): void {
    const value = this.memo[key];
    if (value === undefined) throw new Fault(`it refers to object ${key}, which it never made`);
    this.spend(COST.slot);
    this.stack.push(value);
  }

  append(items: Pickled[]): void {
    const target = this.top();
    if (!is('list', target) && !is('set', target) && !is('instance', target)) {
      throw new Fault('it appends to something that is no list');
    }
    const list = (target.items ??= []);
    for (const item of items) list.push(item);
  }

  setItems(flat: Pickled[]): void {
    const target = this.top();
    if ((!is('dict', target) && !is('instance', target)) || flat.length % 2 === 1) {
      throw new Fault('the items of a dict are malformed');
    }

    this.spend((flat.length / 2) * COST.composite);
    const entries: Entry[] = (target.entries ??= []);
    for (let at = 0; at < flat.length; at += 2)
      entries.push([flat[at] ?? null, flat[at + 1] ?? null]);
  }

  setState(state: Pickled): void {
    const target = this.top();
    if (!is('instance', target)) throw new Fault('it sets the state of something that has none');
    target.state = state;
  }

  global(module: Pickled | undefined, name: Pickled | undefined): Global {
    if (typeof module !== 'string' || typeof name !== 'string') {
      throw new Fault('the name of a class is not text');
    }
    if (module.length + name.length > MAX_NAME_LENGTH) {
      throw new Fault(`the name of a class has more than ${MAX_NAME_LENGTH} characters`);
    }
    return { kind: 'global', module, name };
  }

  call(recipe: Recipe): void {
    const [callee, tuple] = recipe.operands;
    this.spend(COST.composite);
    const args = itemsOf(tuple);
    const maker = is('instance', callee) ? callee.maker : callee;
    if (!args || !is('global', maker)) throw new Fault('a call is malformed');

    const name = shortName(maker);
    const [first, second] = args;
    if (is('global', first) && name === 'builtins.getattr' && typeof second === 'string') {
      return this.push({ ...this.global(first.module, `${first.name}.${second}`), recipe });
    }
    if (is('global', first) && CONSTRUCTORS.test(name)) {
      this.spend(args.length * COST.slot);
      const own = args.slice(maker.name === '_reconstructor' ? 2 : 1);
      return this.push({ kind: 'instance', maker: first, args: own, recipe });
    }
    this.push({ kind: 'instance', maker, args, recipe });
  }

  private spend(bytes: number): void {
    this.memory += bytes;
    if (this.memory > MAX_PICKLE_MEMORY) {
      throw new Fault(`it would take more than ${MAX_PICKLE_MEMORY / 2 ** 30} GiB of memory`);
    }
  }
}

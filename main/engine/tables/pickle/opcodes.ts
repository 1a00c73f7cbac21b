import { Fault } from '../../../../protocol/fault';
import type { Cursor } from './cursor';
import type { Machine } from './machine';
import type { Pickled } from './pickled';
import { python2String, unescapeUnicode, unquote } from './strings';

type Operation = (machine: Machine, input: Cursor) => unknown;

const HIGHEST_PROTOCOL = 5;

const tuple = (items: Pickled[]): Pickled => ({ kind: 'tuple', items });
const bytes = (content: Buffer): Pickled => ({ kind: 'bytes', bytes: content });

/**
 * By byte, with the names that Python's `pickletools` documents. STOP is the reader's own. Those
 * left out refer to data outside the pickle: persistent ids, extension codes, out-of-band buffers.
 */
const BY_NAME: Record<string, [code: number, Operation]> = {
  PROTO: [0x80, (_, input) => checkProtocol(input.unsigned(1))],
  FRAME: [0x95, (_, input) => input.unsigned(8)],

  NONE: [0x4e, (m) => m.push(null)],
  NEWTRUE: [0x88, (m) => m.push(true)],
  NEWFALSE: [0x89, (m) => m.push(false)],
  INT: [0x49, (m, input) => m.push(input.integerLine())],
  LONG: [0x4c, (m, input) => m.push(input.integerLine())],
  BININT: [0x4a, (m, input) => m.push(BigInt(input.int32()))],
  BININT1: [0x4b, (m, input) => m.push(BigInt(input.unsigned(1)))],
  BININT2: [0x4d, (m, input) => m.push(BigInt(input.unsigned(2)))],
  LONG1: [0x8a, (m, input) => m.push(input.long(1))],
  LONG4: [0x8b, (m, input) => m.push(input.long(4))],
  FLOAT: [0x46, (m, input) => m.push(input.floatLine())],
  BINFLOAT: [0x47, (m, input) => m.push(input.double())],

  STRING: [0x53, (m, input) => m.push(unquote(input.line()))],
  SHORT_BINSTRING: [0x55, (m, input) => m.push(python2String(input.counted(1)))],
  BINSTRING: [0x54, (m, input) => m.push(python2String(input.counted(4)))],
  UNICODE: [0x56, (m, input) => m.push(unescapeUnicode(input.line()))],
  SHORT_BINUNICODE: [0x8c, (m, input) => m.push(input.text(1))],
  BINUNICODE: [0x58, (m, input) => m.push(input.text(4))],
  BINUNICODE8: [0x8d, (m, input) => m.push(input.text(8))],
  SHORT_BINBYTES: [0x43, (m, input) => m.push(bytes(input.counted(1)))],
  BINBYTES: [0x42, (m, input) => m.push(bytes(input.counted(4)))],
  BINBYTES8: [0x8e, (m, input) => m.push(bytes(input.counted(8)))],
  BYTEARRAY8: [
    0x96,
    (m, input) => m.push({ kind: 'bytes', bytes: input.counted(8), as: 'bytearray' }),
  ],

  EMPTY_TUPLE: [0x29, (m) => m.push(tuple([]))],
  TUPLE: [0x74, (m) => m.push(tuple(m.popToMark()))],
  TUPLE1: [0x85, (m) => m.push(tuple(m.popMany(1)))],
  TUPLE2: [0x86, (m) => m.push(tuple(m.popMany(2)))],
  TUPLE3: [0x87, (m) => m.push(tuple(m.popMany(3)))],
  EMPTY_LIST: [0x5d, (m) => m.push({ kind: 'list', items: [] })],
  LIST: [0x6c, (m) => m.push({ kind: 'list', items: m.popToMark() })],
  APPEND: [0x61, (m) => m.append([m.pop()])],
  APPENDS: [0x65, (m) => m.append(m.popToMark())],
  EMPTY_SET: [0x8f, (m) => m.push({ kind: 'set', items: [] })],
  FROZENSET: [0x91, (m) => m.push({ kind: 'set', items: m.popToMark(), isFrozen: true })],
  ADDITEMS: [0x90, (m) => m.append(m.popToMark())],
  EMPTY_DICT: [0x7d, (m) => pushDict(m, [])],
  DICT: [0x64, (m) => pushDict(m, m.popToMark())],
  SETITEM: [0x73, (m) => m.setItems(m.popMany(2))],
  SETITEMS: [0x75, (m) => m.setItems(m.popToMark())],

  MARK: [0x28, (m) => m.mark()],
  POP: [0x30, (m) => m.discard()],
  POP_MARK: [0x31, (m) => m.popToMark()],
  DUP: [0x32, (m) => m.push(m.top())],
  PUT: [0x70, (m, input) => m.remember(Number(input.integerLine()))],
  BINPUT: [0x71, (m, input) => m.remember(input.unsigned(1))],
  LONG_BINPUT: [0x72, (m, input) => m.remember(input.unsigned(4))],
  MEMOIZE: [0x94, (m) => m.remember()],
  GET: [0x67, (m, input) => m.recall(Number(input.integerLine()))],
  BINGET: [0x68, (m, input) => m.recall(input.unsigned(1))],
  LONG_BINGET: [0x6a, (m, input) => m.recall(input.unsigned(4))],

  GLOBAL: [0x63, (m, input) => m.push(m.global(input.line('utf8'), input.line('utf8')))],
  STACK_GLOBAL: [0x93, pushStackGlobal],
  REDUCE: [0x52, (m) => m.call({ how: 'reduce', operands: m.popMany(2) })],
  NEWOBJ: [0x81, (m) => m.call({ how: 'new', operands: m.popMany(2) })],
  NEWOBJ_EX: [0x92, (m) => m.call({ how: 'newWithKeywords', operands: m.popMany(3) })],
  INST: [
    0x69,
    (m, input) => instantiate(m, [m.global(input.line(), input.line()), ...m.popToMark()]),
  ],
  OBJ: [0x6f, (m) => instantiate(m, m.popToMark())],
  BUILD: [0x62, (m) => m.setState(m.pop())],
};

function checkProtocol(protocol: number): void {
  if (protocol > HIGHEST_PROTOCOL) throw new Fault(`it uses the unknown protocol ${protocol}`);
}

function pushDict(machine: Machine, flat: Pickled[]): void {
  machine.push({ kind: 'dict', entries: [] });
  machine.setItems(flat);
}

function pushStackGlobal(machine: Machine): void {
  const [module, name] = machine.popMany(2);
  machine.push(machine.global(module, name));
}

/** Python 2's old classes. Without arguments, their constructor is not run. */
function instantiate(machine: Machine, [callee = null, ...args]: Pickled[]): void {
  machine.call({ how: args.length > 0 ? 'reduce' : 'new', operands: [callee, tuple(args)] });
}

export const OPCODES = new Map(Object.values(BY_NAME));

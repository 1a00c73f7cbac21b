import type { EnumType } from '../data-type';
import { readInteger } from './integer';

export interface EnumMembers {
  byName: Map<string, number | bigint>;
  byValue: Map<number | bigint, string>;
}

const known = new WeakMap<EnumType, EnumMembers>();

export function enumMembers(type: EnumType): EnumMembers {
  let members = known.get(type);
  if (!members) {
    const pairs = type.members.map(
      ({ name, bytes }) => [name, readInteger(type.base, Buffer.from(bytes), 0)] as const,
    );
    members = {
      byName: new Map(pairs),
      byValue: new Map(pairs.map(([name, value]) => [value, name])),
    };
    known.set(type, members);
  }
  return members;
}

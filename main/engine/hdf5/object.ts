import { Fault } from '../../../protocol/fault';
import { childPath } from '../../../protocol/path';
import type { Order } from '../../../protocol/requests';
import type { Value } from '../../../protocol/value';
import type { Content } from './content';
import type { Dataset } from './dataset';
import type {
  DatatypeDescription,
  Description,
  GroupDescription,
  Link,
  Source,
  StoredAttribute,
} from './source';
import { decodeAll } from './values/decode';

/** Where an object really is: a file, and a path of hard links in it. */
export interface Place {
  file: string;
  path: string;
}

export type Hdf5Object = Group | Dataset | NamedType;

/** The same for every way to one object. */
export function identityOf(place: Place, address: number): string {
  return `${address}\0${place.file}`;
}

export abstract class ObjectWithAttributes<D extends Description> {
  private names: Promise<string[]> | undefined;

  constructor(
    readonly content: Content,
    /** The path by which the object was reached, which may pass through links. */
    readonly path: string,
    readonly place: Place,
    readonly description: D,
  ) {}

  get identity(): string {
    return identityOf(this.place, this.description.address);
  }

  source(): Promise<Source> {
    return this.content.sourceOf(this.place.file);
  }

  async attributeNames(): Promise<string[]> {
    if (this.description.attributeCount === 0) return [];
    return (this.names ??= (await this.source()).attributeNames(this.place.path));
  }

  async storedAttribute(name: string): Promise<StoredAttribute | undefined> {
    if (!(await this.attributeNames()).includes(name)) return undefined;
    return (await this.source()).readAttribute(this.place.path, name);
  }

  async attribute(name: string): Promise<Value | undefined> {
    const stored = await this.storedAttribute(name);
    return stored && decodeAll(stored.elements, stored.shape);
  }

  /** An attribute that is one string, alone or in a list of one. */
  async textAttribute(name: string): Promise<string | undefined> {
    const value = await this.attribute(name);
    const single = Array.isArray(value) && value.length === 1 ? value[0] : value;
    return typeof single === 'string' ? single : undefined;
  }
}

export class NamedType extends ObjectWithAttributes<DatatypeDescription> {
  readonly kind = 'datatype';
}

export class Group extends ObjectWithAttributes<GroupDescription> {
  readonly kind = 'group';

  /** The list is shared with later callers. */
  memberNames(order: Order = 'natural'): Promise<readonly string[]> {
    return this.content.memberNames(this.place, order);
  }

  async link(name: string): Promise<Link | undefined> {
    return (await this.source()).link(childPath(this.place.path, name));
  }

  /** The object at a path below this group, through any links. */
  async member(name: string): Promise<Hdf5Object> {
    const place = await this.content.follow(this.place, name);
    return this.content.objectAt(place, childPath(this.path, name));
  }

  async optionalMember(name: string): Promise<Hdf5Object | undefined> {
    return this.member(name).catch((error: unknown) => {
      if (Fault.from(error).code !== 'notFound') throw error;
      return undefined;
    });
  }

  async dataset(name: string): Promise<Dataset> {
    const member = await this.member(name);
    if (member.kind !== 'dataset') throw new Fault(`${member.path} is not a dataset`);
    return member;
  }

  async group(name: string): Promise<Group> {
    const member = await this.member(name);
    if (member.kind !== 'group') throw new Fault(`${member.path} is not a group`);
    return member;
  }
}

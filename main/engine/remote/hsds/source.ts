import { LRUCache } from 'lru-cache';

import { Fault } from '../../../../protocol/fault';
import { parseJson } from '../../../../protocol/json';
import { baseName, parentPath } from '../../../../protocol/path';
import type { Order } from '../../../../protocol/requests';
import type { Span } from '../../../../protocol/view';
import { elementCount, hasSlots, type DataType } from '../../hdf5/data-type';
import { sortedNaturally } from '../../hdf5/names';
import {
  MAX_READ_BYTES,
  type DatasetDescription,
  type DatasetDetails,
  type Description,
  type Link,
  type Selection,
  type Shape,
  type Source,
  type StoredAttribute,
} from '../../hdf5/source';
import { plainStored, type Elements } from '../../hdf5/values/elements';
import { encodeAll } from '../../hdf5/values/encode';
import { accessTo } from '../access';
import { HsdsClient } from './client';
import { storedFrom, typeFrom, type JsonType } from './types';

const LINKS_A_PAGE = 10_000;
/** A third of what HSDS takes by default. */
const BYTES_A_REQUEST = 32 * 2 ** 20;
const COLLECTIONS: Partial<Record<string, string>> = { g: 'groups', d: 'datasets', t: 'datatypes' };

interface JsonLink {
  title: string;
  id?: string;
  h5path?: string;
  h5domain?: string;
  file?: string;
}

interface JsonObject {
  attributeCount: number;
  linkCount: number;
  type: JsonType;
  shape: { class: string; dims?: number[]; maxdims?: (number | string)[] };
  creationProperties?: {
    fillValue?: unknown;
    layout?: { dims?: number[] };
    filters?: { id: number; name: string; level?: number }[];
  };
}

type JsonAttribute = Pick<JsonObject, 'type' | 'shape'> & { name: string };

function shapeFrom({ class: kind, dims = [] }: JsonObject['shape']): Shape {
  return kind === 'H5S_NULL' ? null : dims;
}

/** A domain of the HDF Group's Highly Scalable Data Service. */
export class HsdsSource implements Source {
  readonly name = 'HSDS';
  private readonly answers = new LRUCache<string, Promise<unknown>>({ max: 4096 });
  private readonly addresses = new Map<string, number>();

  private constructor(
    readonly client: HsdsClient,
    private readonly root: string,
  ) {}

  static async open(url: string): Promise<HsdsSource> {
    const client = new HsdsClient(accessTo(url));
    const { root } = await client.json<{ root?: string }>('/');
    if (root === undefined) throw new Fault('it is a folder, not a domain');
    return new HsdsSource(client, root);
  }

  async memberNames(path: string, order: Order): Promise<string[]> {
    const place = await this.placeOf(path);
    const names: string[] = [];
    for (let more = true; more;) {
      const query = {
        Limit: LINKS_A_PAGE,
        Marker: names.at(-1),
        CreateOrder: order === 'creation' ? 1 : undefined,
      };
      const { links } = await this.client.json<{ links: JsonLink[] }>(`${place}/links`, query);
      for (const link of links) {
        names.push(link.title);
        this.answers.set(
          `${place}/links/${encodeURIComponent(link.title)}`,
          Promise.resolve({ link }),
        );
      }
      more = links.length === LINKS_A_PAGE;
    }
    return order === 'creation' ? names : sortedNaturally(names);
  }

  async link(path: string): Promise<Link | undefined> {
    const link = await this.linkAt(path);
    if (!link) return undefined;
    const { h5path: target, h5domain, file = h5domain } = link;
    if (target === undefined) return { kind: 'hard' };
    return file === undefined ? { kind: 'soft', target } : { kind: 'external', file, target };
  }

  header(path: string): Promise<Description> {
    return this.describe(path);
  }

  async describe(path: string): Promise<Description> {
    const place = await this.placeOf(path);
    const json = await this.ask<JsonObject>(place);
    if (!this.addresses.has(place)) this.addresses.set(place, this.addresses.size);

    const header = { address: this.addresses.get(place) ?? 0, attributeCount: json.attributeCount };
    if (place.startsWith('/groups')) return { ...header, kind: 'group', members: json.linkCount };
    if (place.startsWith('/datatypes'))
      return { ...header, kind: 'datatype', type: typeFrom(json.type) };

    const { layout, filters = [] } = json.creationProperties ?? {};
    const { dims = [], maxdims = dims } = json.shape;
    return {
      ...{ ...header, kind: 'dataset', type: typeFrom(json.type), shape: shapeFrom(json.shape) },
      maxShape: maxdims.map((side, axis) =>
        typeof side === 'number' && side >= (dims[axis] ?? 0) ? side : null,
      ),
      storage: {
        layout: layout?.dims ? 'chunked' : 'contiguous',
        chunks: layout?.dims ?? null,
        filters: filters.map(({ id, name, level }) => ({
          id,
          name,
          parameters: level === undefined ? [] : [level],
          available: true,
        })),
        externalFiles: [],
        virtualSources: [],
      },
    };
  }

  datasetDetails(): Promise<DatasetDetails> {
    return Promise.resolve({});
  }

  async attributeNames(path: string): Promise<string[]> {
    return (await this.attributesOf(path)).map(({ name }) => name);
  }

  async readAttribute(path: string, name: string): Promise<StoredAttribute | undefined> {
    const found = (await this.attributesOf(path)).find((one) => one.name === name);
    if (!found) return undefined;

    const [type, shape] = [typeFrom(found.type), shapeFrom(found.shape)];
    if (elementCount(shape) === 0)
      return { shape, elements: { ...plainStored(Buffer.alloc(0)), type } };

    const { bytes, isJson } = await this.client.get(
      `${await this.placeOf(path)}/attributes/${encodeURIComponent(name)}/value`,
      {},
    );
    const answer = isJson && parseJson(bytes.toString());
    const stored =
      answer instanceof Map
        ? encodeAll(type, shape, answer.get('value') ?? null)
        : storedFrom(bytes, type, elementCount(shape));
    return { shape, elements: { ...stored, type } };
  }

  async read(path: string, selection: Selection): Promise<Elements> {
    const { type, shape } = (await this.describe(path)) as DatasetDescription;
    const { start, count, step = [] } = selection;
    const last = (axis: number): number =>
      (start[axis] ?? 0) + ((count[axis] ?? 0) - 1) * (step[axis] ?? 1);
    if (shape?.some((side, axis) => last(axis) >= side))
      throw new Fault('the selection lies outside the dataset');
    if (elementCount(count) * type.size > MAX_READ_BYTES)
      throw new Fault('one read may take at most 1 GiB');

    const wire = await this.wireOf(await this.placeOf(path), type, selection);
    return { ...storedFrom(Buffer.concat(wire), type, elementCount(count)), type };
  }

  async select(path: string, query: string, { start, count }: Span): Promise<number[]> {
    const place = await this.placeOf(path);
    if ((await this.ask<JsonObject>(place)).creationProperties?.fillValue !== undefined)
      throw new Fault('the cluster skips rows of the fill value');

    const { bytes, isJson } = await this.client.get(`${place}/query`, {
      query,
      select: `[${start}:${start + count}]`,
    });
    const rows = Array.from({ length: bytes.length / 8 }, (_, at) =>
      Number(bytes.readBigUInt64LE(8 * at)),
    );
    if (isJson || bytes.length % 8 !== 0 || rows.some((row) => row < start || row >= start + count))
      throw new Fault('the server does not answer as HSDS does');
    return rows;
  }

  close(): void {
    this.answers.clear();
  }

  /** A large selection goes in halves, along its first axis that can be cut. */
  private async wireOf(place: string, type: DataType, selection: Selection): Promise<Buffer[]> {
    const { start, count, step = count.map(() => 1) } = selection;
    const axis = count.findIndex((side) => side > 1);
    // HSDS reckons 512 bytes for a value of variable length.
    if (
      axis >= 0 &&
      elementCount(count) * (type.size + (hasSlots(type) ? 512 : 0)) > BYTES_A_REQUEST
    ) {
      const [side = 0, first = 0, stride = 1] = [count[axis], start[axis], step[axis]];
      const half = Math.ceil(side / 2);
      return [
        ...(await this.wireOf(place, type, { start, step, count: count.with(axis, half) })),
        ...(await this.wireOf(place, type, {
          step,
          start: start.with(axis, first + half * stride),
          count: count.with(axis, side - half),
        })),
      ];
    }

    const ranges = start.map(
      (first, at) => `${first}:${first + ((count[at] ?? 0) - 1) * (step[at] ?? 1) + 1}:${step[at]}`,
    );
    const { bytes, isJson } = await this.client.get(`${place}/value`, {
      select: ranges.length > 0 ? `[${ranges.join()}]` : undefined,
    });
    if (isJson) throw new Fault('the server does not send these values in binary');
    return [bytes];
  }

  private ask<T>(path: string, query = {}): Promise<T> {
    const answer = this.answers.get(path) ?? this.client.json(path, query);
    this.answers.set(path, answer);
    return answer as Promise<T>;
  }

  private async attributesOf(path: string): Promise<JsonAttribute[]> {
    const place = `${await this.placeOf(path)}/attributes`;
    return (await this.ask<{ attributes: JsonAttribute[] }>(place, { IncludeData: 0 })).attributes;
  }

  private async linkAt(path: string): Promise<JsonLink | undefined> {
    const group = await this.placeOf(parentPath(path));
    if (!group.startsWith('/groups')) return undefined;
    return this.ask<{ link: JsonLink }>(
      `${group}/links/${encodeURIComponent(baseName(path))}`,
    ).then(
      ({ link }) => link,
      (error: unknown) => {
        if (Fault.from(error).code !== 'notFound') throw error;
        return undefined;
      },
    );
  }

  private async placeOf(path: string): Promise<string> {
    const id = path === '/' ? this.root : (await this.linkAt(path))?.id;
    if (id === undefined) throw new Fault(`${path} does not exist`, { code: 'notFound' });
    return `/${COLLECTIONS[id.charAt(0)]}/${encodeURIComponent(id)}`;
  }
}

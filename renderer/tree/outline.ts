import { childPath, parentPath } from '../../protocol/path';

/**
 * The tree is never laid out row by row, since one group may have millions of members. It knows
 * only its expanded groups, and finds the row at any index by counting.
 */
export interface Branch {
  /** Its place among the members of its parent. */
  position: number;
  members: number;
}

/** The expanded groups of one document, by path. */
export type Branches = ReadonlyMap<string, Branch>;

/** A row by where it stands. `parent` is `null` for the file itself. */
export interface Slot {
  document: string;
  parent: string | null;
  position: number;
}

export interface Row extends Slot {
  depth: number;
  siblings: number;
}

interface Node extends Branch {
  path: string;
  children: Node[];
  /** The number of rows below this one. */
  size: number;
}

function buildNodes(branches: Branches): Node | undefined {
  const byParent = new Map<string, string[]>();
  for (const path of branches.keys()) {
    if (path === '/') continue;
    byParent.set(parentPath(path), [...(byParent.get(parentPath(path)) ?? []), path]);
  }

  function build(path: string): Node[] {
    const branch = branches.get(path);
    if (!branch) return [];

    const children = (byParent.get(path) ?? [])
      .flatMap(build)
      .filter(({ position }) => position < branch.members)
      .sort((one, other) => one.position - other.position);
    const size = children.reduce((sum, child) => sum + child.size, branch.members);
    return [{ ...branch, path, children, size }];
  }
  return build('/')[0];
}

function rowBelow(document: string, node: Node, offset: number, depth: number): Row {
  let position = offset;
  for (const child of node.children) {
    if (position <= child.position) break;

    const inside = position - child.position - 1;
    if (inside < child.size) return rowBelow(document, child, inside, depth + 1);
    position -= child.size;
  }
  return { document, parent: node.path, position, depth, siblings: node.members };
}

function offsetBelow(node: Node, parent: string, position: number): number | undefined {
  const offsetOf = (place: number): number =>
    node.children.reduce((sum, child) => sum + (child.position < place ? child.size : 0), place);
  if (node.path === parent) return position < node.members ? offsetOf(position) : undefined;

  const child = node.children.find(({ path }) => `${parent}/`.startsWith(childPath(path, '')));
  const inside = child && offsetBelow(child, parent, position);
  return child && inside !== undefined ? offsetOf(child.position) + 1 + inside : undefined;
}

export class Outline {
  readonly count: number = 0;
  private readonly files: { document: string; start: number; root: Node | undefined }[] = [];

  constructor(documents: string[], expanded: ReadonlyMap<string, Branches>) {
    for (const document of documents) {
      const root = buildNodes(expanded.get(document) ?? new Map<string, Branch>());
      this.files.push({ document, start: this.count, root });
      this.count += 1 + (root?.size ?? 0);
    }
  }

  rowAt(index: number): Row | undefined {
    const position = this.files.findLastIndex(({ start }) => start <= index);
    const file = this.files[position];
    if (!file || index >= this.count) return undefined;

    const { document, start, root } = file;
    if (root && index > start) return rowBelow(document, root, index - start - 1, 1);
    return { document, parent: null, position, depth: 0, siblings: this.files.length };
  }

  indexOf({ document, parent, position }: Slot): number | undefined {
    const file = this.files.find((other) => other.document === document);
    if (!file || parent === null) return file?.start;

    const offset = file.root && offsetBelow(file.root, parent, position);
    return offset === undefined ? undefined : file.start + 1 + offset;
  }
}

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { childPath } from '../../protocol/path';
import { Outline } from '../../renderer/tree/outline';

const { group } = fc.letrec((tie) => ({
  group: fc.array(fc.option(tie('group'), { maxDepth: 4, freq: 2 }), { maxLength: 4 }),
}));

/** Lays the tree out row by row, as the outline never does. `null` is a member that is not expanded. */
function layOut(members, path, position, branches, rows) {
  branches.set(path, { position, members: members.length });
  members.forEach((member, at) => {
    rows.push({ document: 'file', parent: path, position: at });
    if (member) layOut(member, childPath(path, String(at)), at, branches, rows);
  });
}

it('finds by counting the rows of a tree that is laid out in full', () => {
  fc.assert(
    fc.property(group, (root) => {
      const [branches, rows] = [new Map(), [{ document: 'file', parent: null, position: 0 }]];
      layOut(root, '/', 0, branches, rows);

      const outline = new Outline(['file'], new Map([['file', branches]]));

      expect(outline.count).toBe(rows.length);
      rows.forEach((row, index) => {
        expect(outline.rowAt(index)).toMatchObject(row);
        expect(outline.indexOf(row)).toBe(index);
      });
    }),
    { seed: 3 },
  );
});

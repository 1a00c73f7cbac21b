import { Fault } from '../../protocol/fault';
import { baseName } from '../../protocol/path';
import type { Handlers } from './handler';
import { SlicedTable } from './query/sliced-table';
import { clip } from './tables/spans';
import { warningsOf } from './tables/table';
import { exportTo } from './transfer/export';
import { extractOf } from './transfer/extract';
import { previewImport } from './transfer/preview';
import { sliceExtract } from './transfer/slice-extract';

export const transferHandlers: Handlers<'offerFiles' | 'previewImport' | 'exportTo'> = {
  offerFiles({ files }, _, workspace) {
    workspace.offer(files);
    return Promise.resolve(null);
  },
  previewImport({ sources, path, options }, job, workspace) {
    workspace.requireOffered(sources);
    return previewImport(sources, path, options, job);
  },

  async exportTo({ document, view, columns, rows, isWhole, options, file }, job, workspace) {
    workspace.refuseIfOpen(file);
    const hold = workspace.get(document).hold();
    try {
      const { table, kept } = await workspace.queries.open(hold, view);
      const selection = kept?.selection;
      if (selection && !selection.isComplete) throw new Fault('the filter has not run to its end');

      const object = isWhole ? await hold.content.object(view.path) : undefined;
      const extract = object
        ? sliceExtract(
            object,
            await SlicedTable.of(object, { mode: view.mode, slice: undefined, columns: undefined }),
            { shuffle: options.shuffle },
          )
        : extractOf(table, {
            positions: columns,
            selection,
            rows: rows && clip(rows, selection?.length ?? table.description.rowCount),
            shuffle: options.shuffle,
          });

      const name =
        options.name ?? (view.result === undefined ? baseName(view.path) || 'table' : 'result');
      const report = await exportTo(extract, {
        file,
        options: { ...options, name },
        job,
        confirm: hold.confirm,
      });
      return { ...report, warnings: [...(await warningsOf(table)), ...report.warnings] };
    } finally {
      hold.release();
    }
  },
};

import { cellValue, valueText } from '../../protocol/cell';
import type { Part, plotRequests, PlotSource } from '../../protocol/plot';
import type { Span } from '../../protocol/view';
import { reads, readsView, type Handlers } from './handler';
import type { Job } from './jobs/job';
import { plotHints } from './plot/hints';
import { plotHistogram } from './plot/histogram';
import { plotProfile, plotRegion, plotTile } from './plot/image';
import { plotLine } from './plot/line';
import type { Rectangle } from './plot/plane';
import { resampled } from './plot/resample';
import { plotScatter } from './plot/scatter';
import type { Series, Source } from './plot/series';
import { rowsShown, type Shown } from './query/queries';
import { readListed } from './query/selected-table';
import { clip } from './tables/spans';
import type { Workspace } from './workspace';

interface Sources {
  document: string;
  y: PlotSource;
  x?: PlotSource | undefined;
  errors?: PlotSource | undefined;
  part?: Part | undefined;
}

function readsSeries<P extends Sources, R>(read: (series: Series, params: P) => Promise<R>) {
  return (params: P, job: Job, workspace: Workspace): Promise<R> =>
    workspace.get(params.document).reading(async (_, moment) => {
      const { queries } = workspace;
      const { y, x, errors, part } = params;
      const { table, kept } = await queries.open(moment, y.view);
      const open = async (source: PlotSource | undefined): Promise<Source | undefined> =>
        source && {
          column: source.column,
          table:
            JSON.stringify(source.view) === JSON.stringify(y.view)
              ? table
              : (await queries.open(moment, source.view)).table,
        };

      const series = {
        y: { table, column: y.column },
        x: await open(x),
        errors: await open(errors),
      };
      return read({ ...series, only: kept?.selection.matches, part, job }, params);
    });
}

function rectangleOf(
  shown: Shown,
  { rows, columns, part }: { rows: Span; columns: Span; part?: Part | undefined },
  job: Job,
): Rectangle {
  const table = rowsShown(shown);
  const { rowCount, columnCount } = table.description;
  return { table, rows: clip(rows, rowCount), columns: clip(columns, columnCount), part, job };
}

export const plotHandlers: Handlers<keyof typeof plotRequests> = {
  plotHints: reads(async (content, { path, mode }) => plotHints(await content.object(path), mode)),
  plotLine: readsSeries((series, params) =>
    params.resample ? resampled(series, params.resample, params.yScale) : plotLine(series, params),
  ),
  plotScatter: readsSeries((series, params) => plotScatter(series, params)),
  plotHistogram: readsSeries((series, params) => plotHistogram(series, params)),

  plotTile: readsView((shown, params, { job }) =>
    plotTile(rectangleOf(shown, params, job), params, params.pooling),
  ),
  plotRegion: readsView((shown, params, { job }) => plotRegion(rectangleOf(shown, params, job))),
  plotProfile: readsView((shown, params, { job }) =>
    plotProfile({ table: rowsShown(shown), part: params.part, job }, params),
  ),

  plotTexts: ({ document, sources, rows }, _, workspace) =>
    workspace.get(document).reading(async (__, moment) => {
      const texts = [];
      for (const { view, column } of sources) {
        const table = rowsShown(await workspace.queries.open(moment, view));
        const [vector = { values: [] }] = await readListed(table, Float64Array.from(rows), [
          column,
        ]);
        texts.push(
          rows.map((___, at) => valueText(cellValue(table.column(column).type, vector, at))),
        );
      }
      return texts;
    }),
};

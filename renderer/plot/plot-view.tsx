import '@h5web/lib/styles.css';
import './plot.css';

import type { ReactNode } from 'react';
import { useStore } from 'zustand';

import { Picker } from './controls';
import { HistogramPlot } from './histogram-plot';
import { ImagePlot } from './image-plot';
import { LinePlot } from './line-plot';
import type { PlotProps } from './plot';
import { plotStores, type Kind } from './plot-state';
import { ScatterPlot } from './scatter-plot';
import { useSeries } from './use-series';

const NAMES: Record<Kind, string> = {
  image: 'Image',
  line: 'Line',
  scatter: 'Scatter',
  histogram: 'Histogram',
};
const OF_SERIES = { line: LinePlot, scatter: ScatterPlot, histogram: HistogramPlot };

export function PlotView(props: PlotProps): ReactNode {
  const { id, tab, table } = props;
  const store = plotStores.get(tab.id, id);
  const state = useStore(store);

  const hasImage = table.plane !== undefined && table.plane.columnAxis !== null;
  const kind = state.kind ?? (hasImage ? 'image' : 'line');
  const options = (Object.entries(NAMES) as [Kind, string][]).filter(
    ([one]) => hasImage || one !== 'image',
  );
  const kinds = (
    <Picker
      isBare
      label="Kind of plot"
      value={kind}
      options={options}
      onChange={(chosen) => store.setState({ kind: chosen, window: {} })}
    />
  );

  const shared = { ...props, state, kinds, set: store.setState };
  const series = useSeries(shared);
  if (!series) return null;
  if (series.curves.length === 0)
    return <p className="view-note soft">There are no numbers here to plot.</p>;
  if (kind === 'image') return <ImagePlot {...shared} />;

  const OfSeries = OF_SERIES[kind];
  return <OfSeries {...shared} series={series} />;
}

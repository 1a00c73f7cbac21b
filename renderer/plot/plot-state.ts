import { create } from 'zustand';

import type { Part, PlotSource, Range, Scale } from '../../protocol/plot';
import type { Params } from '../../protocol/requests';
import { TabStores } from '../tabs/tab-stores';

export type Kind = 'line' | 'scatter' | 'histogram' | 'image';

/** What is in view. An axis that is left out shows all. */
export interface Window {
  x?: Range | undefined;
  y?: Range | undefined;
}

/** A column of any open file, with the axis and the errors that go with it. */
export interface Curve {
  document: string;
  label: string;
  y: PlotSource;
  x?: PlotSource | undefined;
  errors?: PlotSource | undefined;
}

/** What the user has chosen. All else follows from the file. Columns go by name, since edits move them. */
export interface PlotState {
  kind?: Kind;
  /** `null` is the row number, and the empty name the axis that the file gives. */
  x?: string | null;
  ys?: string[];
  errors?: string | null;
  overlays: Curve[];
  xScale: Scale;
  yScale: Scale;
  window: Window;
  resample?: Params<'plotLine'>['resample'];
  bins: number;
  part: Part;

  colourMap?: string;
  colourScale: Scale;
  limits: [low: number | undefined, high: number | undefined];
  showsRange: boolean;
  keepsPeaks: boolean;
  isSquare?: boolean;
  isFlipped: boolean;
  isColour?: boolean;
  tool: 'pan' | 'profile' | 'region';
  /** The corners of the profile or the region, as columns and rows. */
  mark?: [from: Range, to: Range] | undefined;
}

export type SetPlot = (changes: Partial<PlotState>) => void;

/** By tab, and by the id of one of its grids. */
export const plotStores = new TabStores<PlotState>(() => ({
  overlays: [],
  xScale: 'linear',
  yScale: 'linear',
  window: {},
  bins: 60,
  part: 'amplitude',
  colourScale: 'linear',
  limits: [undefined, undefined],
  showsRange: false,
  keepsPeaks: false,
  isFlipped: false,
  tool: 'pan',
}));

export interface ShownPlot {
  name: string;
  exportValues: () => Promise<unknown>;
}

/** The plot in front, for commands. */
export const useShownPlot = create<{ plot?: ShownPlot | undefined }>(() => ({}));

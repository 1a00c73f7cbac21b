import type { ObjectDescription } from '../../protocol/object';
import type { Tab } from '../tabs/tabs';

export function canPlot({ mode }: Tab, { kind, opensAsPlot = false }: ObjectDescription): boolean {
  return kind === 'dataset' || kind === 'table' || opensAsPlot || mode === 'columns';
}

/** Until the user chooses, an object shows as its author meant. */
export function showsPlot({ shows, mode }: Tab, object: ObjectDescription | undefined): boolean {
  return shows ? shows === 'plot' : mode === 'auto' && object?.opensAsPlot === true;
}

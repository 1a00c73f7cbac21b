/**
 * History is a line of steps, with the file on disk at one point of it, the anchor.
 *
 * Each step holds the layer that leads away from the anchor: forwards for the steps after it, and
 * backwards for those before it. Save moves the anchor, and turns round the layers in between.
 *
 * An edit made before the anchor drops the steps after it, the saved point among them. Those that
 * led back from the file on disk stay, unlisted, as the bridge from that file to the new anchor.
 */

import type { Edit } from '../../../protocol/edit';
import type { Layer, Snapshot } from '../hdf5/native/addon';
import type { CellMark } from '../tables/table';

/** What an edit says of itself. */
export interface Outcome {
  description: string;
  /** The objects to mark as unsaved, the main one first. */
  paths: string[];
  cells: CellMark[];
}

export interface Step extends Outcome {
  edit: Edit;
  layer: Layer;
}

export interface HistoryState {
  bridge: Step[];
  steps: Step[];
  anchor: number;
  position: number;
}

export const NO_HISTORY: HistoryState = { bridge: [], steps: [], anchor: 0, position: 0 };

/** An unchanging value: every change gives a new History, so a failed one leaves no trace. */
export class History {
  private constructor(
    readonly state: HistoryState,
    /** The content at each position. */
    private readonly snapshots: Snapshot[],
  ) {}

  static over(disk: Snapshot, state: HistoryState = NO_HISTORY): History {
    const walk = (start: Snapshot, steps: Step[]): Snapshot[] => {
      let snapshot = start;
      return steps.map(({ layer }) => (snapshot = snapshot.with(layer)));
    };

    const { bridge, steps, anchor } = state;
    const atAnchor = walk(disk, bridge).at(-1) ?? disk;
    const before = walk(atAnchor, steps.slice(0, anchor).reverse()).reverse();
    return new History(state, [...before, atAnchor, ...walk(atAnchor, steps.slice(anchor))]);
  }

  get snapshot(): Snapshot {
    return this.snapshotAt(this.state.position);
  }

  /** The position that equals the file on disk, if there still is one. */
  get saved(): number | null {
    return this.state.bridge.length === 0 ? this.state.anchor : null;
  }

  /** The steps that lie between the file on disk and the present content. */
  get unsaved(): Step[] {
    const { bridge, steps, anchor, position } = this.state;
    return [...bridge, ...steps.slice(Math.min(anchor, position), Math.max(anchor, position))];
  }

  goTo(position: number): History {
    this.snapshotAt(position);
    return new History({ ...this.state, position }, this.snapshots);
  }

  push(step: Step): History {
    const { bridge, steps, anchor, position } = this.state;
    const state = {
      bridge: [...bridge, ...steps.slice(position, anchor).reverse()],
      steps: [...steps.slice(0, position), step],
      anchor: Math.min(anchor, position),
      position: position + 1,
    };
    return new History(state, [
      ...this.snapshots.slice(0, position + 1),
      this.snapshot.with(step.layer),
    ]);
  }

  /** This History, for a file on disk that holds the present content. */
  afterSave(): HistoryState {
    const { steps, anchor, position } = this.state;
    const turned = steps.map((step, at) => {
      const leadsForwards = at >= anchor;
      if (leadsForwards === at >= position) return step;
      return { ...step, layer: this.snapshotAt(leadsForwards ? at : at + 1).inverse(step.layer) };
    });
    return { bridge: [], steps: turned, anchor: position, position };
  }

  private snapshotAt(position: number): Snapshot {
    const snapshot = this.snapshots[position];
    if (!snapshot) throw new RangeError(`History has no step ${position}`);
    return snapshot;
  }
}

/** The commands that lead from the file on disk to `state`, unless undoing a saved one is among them. */
export function unsavedEdits({
  bridge,
  steps,
  anchor,
  position,
}: HistoryState): Edit[] | undefined {
  if (bridge.length > 0 || position < anchor) return undefined;
  return steps.slice(anchor, position).map((step) => step.edit);
}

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
import type { Span } from '../../../protocol/view';
import type { Layer, Snapshot } from '../hdf5/native/addon';
import type { CellMark } from '../tables/table';

/** What an edit says of itself. */
export interface Outcome {
  description: string;
  /** The objects to mark as unsaved, the main one first. */
  paths: string[];
  /** The stored values that it changed, or else the cells of the view that it was made in. */
  cells?: CellMark[];
  area?: { rows: Span[]; columns: number[] } | undefined;
  /** Whether the cells that earlier edits changed may now lie elsewhere. */
  movesCells?: boolean | undefined;
  /** What it had to guess, or could not keep. They are not in the recovery log. */
  warnings?: string[];
}

export interface Step extends Outcome {
  edit: Edit;
  layer: Layer;
  /** Known to add, remove and rename no member of any group. */
  keepsLinks?: boolean;
  /** The bytes within the file that it left unused. */
  freed?: number;
}

/** The most that Save keeps of what it overwrites. Undo does not go back past that. */
const UNDO_BUDGET = 2 ** 30;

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
    /** The file without any edits. */
    readonly disk: Snapshot,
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
    return new History(state, disk, [...before, atAnchor, ...walk(atAnchor, steps.slice(anchor))]);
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

  /** What the applied steps have left unused, where that is worth a repack. */
  get freed(): number {
    const { steps, position } = this.state;
    const freed = steps.slice(0, position).reduce((sum, step) => sum + (step.freed ?? 0), 0);
    return freed >= Math.min(2 ** 30, Math.max(2 ** 20, this.snapshot.length / 10)) ? freed : 0;
  }

  goTo(position: number): History {
    this.snapshotAt(position);
    return new History({ ...this.state, position }, this.disk, this.snapshots);
  }

  push(step: Step): History {
    const { bridge, steps, anchor, position } = this.state;
    const state = {
      bridge: [...bridge, ...steps.slice(position, anchor).reverse()],
      steps: [...steps.slice(0, position), step],
      anchor: Math.min(anchor, position),
      position: position + 1,
    };
    return new History(state, this.disk, [
      ...this.snapshots.slice(0, position + 1),
      this.snapshot.with(step.layer),
    ]);
  }

  /** The positions that are still in reach after a save. */
  reachAfterSave(): [first: number, last: number] {
    const { steps, anchor, position } = this.state;
    const way = Math.sign(anchor - position);

    let size = 0;
    for (let at = position; at !== anchor; at += way) {
      const step = steps[way < 0 ? at - 1 : at];
      size += step ? this.snapshotAt(at + way).inverseSize(step.layer) : 0;
      if (size > UNDO_BUDGET) return way < 0 ? [at, steps.length] : [0, at];
    }
    return [0, steps.length];
  }

  /** This History, for a file on disk that holds the present content. */
  afterSave(): HistoryState {
    const { steps, anchor, position } = this.state;
    const [first, last] = this.reachAfterSave();

    const turned = steps.slice(first, last).map((step, offset) => {
      const at = first + offset;
      const leadsForwards = at >= anchor;
      if (leadsForwards === at >= position) return step;
      return { ...step, layer: this.snapshotAt(leadsForwards ? at : at + 1).inverse(step.layer) };
    });
    return { bridge: [], steps: turned, anchor: position - first, position: position - first };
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

import { hierarchy, treemap } from 'd3-hierarchy';
import { useMemo, useRef, type ReactNode } from 'react';

import { baseName, displayName } from '../../protocol/path';
import { bytesText } from '../../protocol/quantities';
import { totalOf, type Usage } from '../../protocol/repack';
import { useSize } from '../scrolling/use-size';

const TITLE_HEIGHT = 20;
const SMALLEST_SIDE = 3;

interface Props {
  top: Usage;
  onChoose: (usage: Usage) => void;
}

/** A frame is one tile, as it is one node of the tree. */
const partsOf = ({ kind, members }: Usage): Usage[] => (kind === 'group' ? members : []);

export function Treemap({ top, onChoose }: Props): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(ref);

  const tiles = useMemo(() => {
    const own = (usage: Usage): number =>
      partsOf(usage).reduce((left, part) => left - totalOf(part), totalOf(usage));
    const layout = treemap<Usage>()
      .size([width, height])
      .round(true)
      .paddingInner(2)
      .paddingOuter(({ depth }) => (depth > 0 ? 3 : 0))
      .paddingTop(({ depth }) => (depth > 0 ? TITLE_HEIGHT : 0));
    const all = layout(hierarchy(top, partsOf).sum(own)).descendants().slice(1);
    return all.filter(({ x0, x1, y0, y1 }) => Math.min(x1 - x0, y1 - y0) >= SMALLEST_SIDE);
  }, [top, width, height]);

  return (
    <div ref={ref} className="treemap" role="group" aria-label="Treemap">
      {tiles.map(({ data, x0, x1, y0, y1 }) => {
        const [label, size] = [displayName(data.path), bytesText(totalOf(data))];
        return (
          <button
            key={data.path}
            type="button"
            className={`tile ${data.kind}`}
            tabIndex={-1}
            aria-label={`${label} ${size}`}
            title={`${label}\n${size}`}
            style={{ left: x0, top: y0, width: x1 - x0, height: y1 - y0 }}
            onClick={() => onChoose(data)}
          >
            {x1 - x0 > 40 && y1 - y0 >= TITLE_HEIGHT && (
              <span className="truncated">
                {displayName(baseName(data.path))} <small>{size}</small>
              </span>
            )}
          </button>
        );
      })}
    </div>
  );
}

import {
  DataCurve,
  SvgElement,
  useVisCanvasContext,
  VisCanvas,
  type DataCurveProps,
} from '@h5web/lib';
import { useEffect, useMemo, useState, type ReactNode, type RefObject } from 'react';

import type { Range } from '../../protocol/plot';
import type { Size } from '../scrolling/use-size';
import { configOf, shareOf, unitOf, type Axis } from './axis';
import { useGestures, type Gestures } from './use-gestures';

/** What H5Web keeps free on both sides. */
const AXES_WIDTH = 128;

/** From values of the axes to pixels of the area. */
export type Project = (point: Range) => Range;

interface Props extends Omit<Gestures, 'focus'> {
  label: string;
  title?: string;
  /** The most pixels that the area inside the axes may be wide. */
  widest?: number | undefined;
  /** The point that the readout is about. */
  cursor?: Range | undefined;
  /** SVG over what the children draw in WebGL. */
  marks?: (project: Project, size: Size) => ReactNode;
  onSize?: (size: Size) => void;
  holder?: RefObject<HTMLDivElement>;
  children?: ReactNode;
}

function Marks({
  x,
  y,
  cursor,
  marks,
  box,
  onArea,
  onSize,
}: Pick<Props, 'x' | 'y' | 'cursor' | 'marks' | 'onSize'> & {
  box: [Range, Range] | undefined;
  onArea: (area: HTMLElement) => void;
}) {
  const { canvasSize, canvasArea } = useVisCanvasContext();
  const { width, height } = canvasSize;
  useEffect(() => onArea(canvasArea), [onArea, canvasArea]);
  useEffect(() => onSize?.({ width, height }), [onSize, width, height]);

  const pixelsOf = ([across, up]: Range): Range => [across * width, (1 - up) * height];
  const project: Project = (point) => pixelsOf([shareOf(x, point[0]), shareOf(y, point[1])]);
  const [cx = NaN, cy = NaN] = cursor ? project(cursor) : [];
  return (
    <SvgElement>
      {marks?.(project, canvasSize)}
      {box && <path className="plot-box" d={boxPath(pixelsOf(box[0]), pixelsOf(box[1]))} />}
      {Number.isFinite(cx + cy) && <circle className="plot-cursor" cx={cx} cy={cy} r={5} />}
    </SvgElement>
  );
}

export function boxPath([x0, y0]: Range, [x1, y1]: Range): string {
  return `M${x0} ${y0}H${x1}V${y1}H${x0}Z`;
}

/** Axes around an area that takes the pointer and the keys. */
export function Frame({
  label,
  title,
  widest,
  cursor,
  marks,
  onSize,
  holder,
  children,
  ...gestures
}: Props): ReactNode {
  const { x, y } = gestures;
  const [area, setArea] = useState<HTMLElement>();
  const [handlers, box] = useGestures(
    { ...gestures, focus: cursor && [shareOf(x, cursor[0]), shareOf(y, cursor[1])] },
    area,
  );

  return (
    <div
      ref={holder}
      className="plot-frame"
      style={{ maxWidth: widest && Math.ceil(widest) + AXES_WIDTH }}
      role="application"
      aria-label={label}
      tabIndex={0}
      {...handlers}
    >
      <VisCanvas title={title} abscissaConfig={configOf(x)} ordinateConfig={configOf(y)}>
        {children}
        <Marks {...{ x, y, cursor, marks, box, onSize }} onArea={setArea} />
      </VisCanvas>
    </div>
  );
}

/** Points in values of the axes. */
export function Trace({
  x,
  y,
  abscissas,
  ordinates,
  ...curve
}: DataCurveProps & { x: Axis; y: Axis }): ReactNode {
  const [across, up] = [unitOf(x), unitOf(y)];
  const xs = useMemo(
    () => Float64Array.from(abscissas, (value) => value / across),
    [abscissas, across],
  );
  const ys = useMemo(() => Float64Array.from(ordinates, (value) => value / up), [ordinates, up]);
  return xs.length === 0 ? null : <DataCurve {...curve} abscissas={xs} ordinates={ys} />;
}

import { ColorBar } from '@h5web/lib';
import { Pause, Play } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';

import { baseName } from '../../protocol/path';
import type { PlotAxis, Range, Tile } from '../../protocol/plot';
import { IconButton } from '../controls/icon-button';
import { clamp } from '../scrolling/clamp';
import { useSize } from '../scrolling/use-size';
import { SCALE_TYPES } from './axis';
import { coordinateText } from './coordinates';
import { saveValues } from './export-values';
import { boxPath, Frame, type Project } from './frame';
import { cellsWithin, imageAxis, squared } from './image-axes';
import { ColourRange, ImageTools } from './image-tools';
import { jumpToCell } from './jump';
import { Profile, Region } from './measures';
import { PlotLayout, type KindProps } from './plot-layout';
import { Raster } from './raster';
import { useFrames } from './use-frames';
import { colouringOf, usePictures } from './use-pictures';
import { useReplies } from './use-replies';

/** Where rows and columns are as unequal as this, square cells would leave a sliver. */
const MOST_UNEQUAL = 4;

const NARROWEST = 200;
const HOW_TO_MARK = 'Drag across the image, or press M at each end.';

function tileRows({ values, width, height, rows, columns, steps }: Tile): (string | number)[][] {
  const cells = (row: number) =>
    Array.from(values.subarray(row * width, (row + 1) * width), (value) =>
      Number.isNaN(value) ? '' : value,
    );
  return [
    ['row', ...Array.from({ length: width }, (_, at) => columns.start + at * steps[1])],
    ...Array.from({ length: height }, (_, row) => [rows.start + row * steps[0], ...cells(row)]),
  ];
}

function coarseNote(tile: Tile | undefined, keepsPeaks: boolean): string | false {
  if (!tile || tile.steps[0] * tile.steps[1] === 1) return false;
  return `Each pixel is ${tile.isSampled ? 'one' : keepsPeaks ? 'the largest' : 'the mean'} of ${tile.steps.join(' × ')} cells`;
}

export function ImagePlot(props: KindProps): ReactNode {
  const { tab, view, table, hints, state, set } = props;
  const { window, mark, tool } = state;
  const { rowCount, columnCount, plane } = table;
  const hintOf = (axis: number | null | undefined, name: string): PlotAxis =>
    hints.axes[axis ?? -1] ?? { label: name };
  const [down, along] = [
    view.selection ? { label: 'matching row' } : hintOf(plane?.rowAxis, 'row'),
    hintOf(plane?.columnAxis, 'column'),
  ];

  // A picture has its first row on top. Coordinates rise upwards.
  const isTopDown = !down.values || (down.values[0] ?? 0) > (down.values.at(-1) ?? 0);
  const isSquare =
    state.isSquare ??
    (hints.isPicture ||
      (!down.values && Math.max(rowCount / columnCount, columnCount / rowCount) <= MOST_UNEQUAL) ||
      rowCount === columnCount);
  const [area, onSize] = useState({ width: 0, height: 0 });
  const plain = [
    imageAxis(along, columnCount, window.x),
    imageAxis(down, rowCount, window.y, isTopDown !== state.isFlipped),
  ] as const;
  const [x, y] = isSquare ? squared(...plain, area) : plain;

  const holder = useRef<HTMLDivElement>(null);
  const size = useSize(holder);
  const [width = 0, height = 0] = [size.width, size.height].map((side) =>
    Math.min(4096, 128 * Math.ceil((side * devicePixelRatio) / 128)),
  );
  const colouring = colouringOf(props);
  const inView =
    window.x || window.y
      ? { rows: cellsWithin(y.range, rowCount), columns: cellsWithin(x.range, columnCount) }
      : undefined;
  const pictures = usePictures(props, colouring, { width, height }, inView);
  const frames = useFrames(
    props,
    pictures.loads.some(({ pending }) => pending),
  );

  const cellAt = ([column, row]: Range): Range => [
    clamp(Math.round(column), 0, columnCount - 1),
    clamp(Math.round(row), 0, rowCount - 1),
  ];
  const [pointed, setPointed] = useState<Range>();
  const cursor = pointed && rowCount > 0 ? cellAt(pointed) : undefined;
  const texts = useReplies(
    'plotTexts',
    cursor
      ? [
          {
            document: tab.document,
            sources: colouring.views.map((own) => ({ view: own, column: cursor[0] })),
            rows: [cursor[1]],
          },
        ]
      : [],
  );
  const [{ rows: [row = 0] = [], sources = [] } = {}] = texts.asked;
  const placeText = (hint: PlotAxis, name: string, count: number, position: number): string =>
    `${name} ${position}${hint.values ? `: ${hint.label} ${coordinateText(hint, count, position, 7)}` : ''}`;
  const values = texts.replies[0]?.map(([text]) => text || 'missing').join(', ');
  const readout = values
    ? [
        placeText(down, 'row', rowCount, row),
        placeText(along, 'column', columnCount, sources[0]?.column ?? 0),
        `value ${values}`,
      ].join('   ')
    : '';

  const [isMarking, setMarking] = useState(false);
  function onStep([right, up]: Range, isLarge: boolean): void {
    const [[column, line], by] = [cursor ?? [0, 0], isLarge ? 10 : 1];
    const next = cellAt(
      cursor
        ? [column + by * right, line + by * (y.isFlipped ? -up : up)]
        : [(x.range[0] + x.range[1]) / 2, (y.range[0] + y.range[1]) / 2],
    );
    setPointed(next);
    if (isMarking && mark) set({ mark: [mark[0], next] });
  }
  function onKey(key: string): boolean {
    if (key === 'm' && cursor && tool !== 'pan') {
      setMarking(!isMarking);
      if (!isMarking) set({ mark: [cursor, cursor] });
    } else if (frames && key === ' ') frames.setPlaying(!frames.isPlaying);
    else if (frames && key.startsWith('Page')) frames.step(key === 'PageDown' ? 1 : -1);
    else return false;
    return true;
  }

  function marks(project: Project): ReactNode {
    if (!mark) return null;
    const [from, to] = mark;
    const corner = (pick: (...values: number[]) => number, margin: number): Range =>
      project([pick(from[0], to[0]) + margin, pick(from[1], to[1]) + margin]);
    return (
      <path
        className="plot-mark"
        d={
          tool === 'region'
            ? boxPath(corner(Math.min, -0.5), corner(Math.max, 0.5))
            : `M${project(from).join()}L${project(to).join()}`
        }
      />
    );
  }

  const shared = { ...props, colouring, pictures, isSquare };
  const onActivate =
    cursor && (() => jumpToCell(props, tab.document, { view, column: cursor[0] }, cursor[1], true));
  const tools = (
    <>
      {frames && (
        <IconButton
          icon={frames.isPlaying ? Pause : Play}
          label={frames.isPlaying ? 'Pause' : 'Play'}
          onClick={() => frames.setPlaying(!frames.isPlaying)}
        />
      )}
      <ImageTools {...shared} />
    </>
  );
  const notes = [
    pictures.whole && !pictures.extent && 'There are no values here',
    pictures.extent &&
      pictures.scale !== state.colourScale &&
      'No value is positive, so the scale is linear',
    pictures.scale === 'log' && 'What is not positive is left clear',
    coarseNote(pictures.shown, state.keepsPeaks),
  ];
  return (
    <PlotLayout
      of={props}
      more={state.showsRange && !colouring.isGiven && <ColourRange {...shared} />}
      loads={pictures.loads}
      onJump={onActivate}
      exportValues={() =>
        saveValues(baseName(hints.path), pictures.shown ? tileRows(pictures.shown) : [])
      }
      {...{ tools, readout, notes }}
    >
      <div className="plot-row">
        <Frame
          label="Image"
          widest={
            isSquare && area.height > 0
              ? Math.max(NARROWEST, (area.height * columnCount) / rowCount)
              : undefined
          }
          title={[hints.title === hints.path ? undefined : hints.title, hints.label]
            .filter(Boolean)
            .join(': ')}
          onWindow={(next) => set({ window: next })}
          onPoint={(point) => String(cellAt(point)) !== String(cursor) && setPointed(point)}
          onDrag={
            tool === 'pan' ? undefined : (from, to) => set({ mark: [cellAt(from), cellAt(to)] })
          }
          {...{ x, y, window, cursor, marks, holder, onSize, onStep, onKey, onActivate }}
        >
          {pictures.pictures.map((picture, layer) => (
            <Raster key={layer} {...{ picture, layer, x, y }} />
          ))}
        </Frame>
        {!colouring.isGiven && (
          <ColorBar
            domain={pictures.limits}
            scaleType={SCALE_TYPES[pictures.scale]}
            colorMap={pictures.colourMap}
            invertColorMap={false}
            withBounds
          />
        )}
      </div>
      {/* They take their room before a drag, or the image would move under the pointer. */}
      {tool === 'profile' &&
        (mark ? (
          <Profile {...props} mark={mark} />
        ) : (
          <p className="plot-profile hint">{HOW_TO_MARK}</p>
        ))}
      {tool === 'region' &&
        (mark ? (
          <Region {...props} mark={mark} />
        ) : (
          <p className="plot-region plot-hint">{HOW_TO_MARK}</p>
        ))}
    </PlotLayout>
  );
}

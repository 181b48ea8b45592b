import { type MouseEvent, type ReactNode, useMemo, useRef, useState } from 'react';
import { type Chart, type ChartPoint, chartCsv } from '../../../services/pictures/chart/chart.ts';
import { drawChart } from '../../../services/pictures/chart/draw.ts';
import { SaveButtons } from '../saving/save-buttons.tsx';
import { mounted } from './mounted.ts';
import { useCursor } from './use-cursor.ts';
import { useWidth } from './use-width.ts';

/** In pixels: a shorter drag is a click. */
const LEAST_DRAG = 8;
const REACH = 60;

interface ChartViewProps {
  chart: Chart;
  /** Without its key. */
  height?: number;
  /** What to say while the cursor is on no point. */
  hint?: string;
  /** Of a point to ring. */
  chosenId?: string;
  onOpen?(point: ChartPoint): void;
  /** In place of the points that are drawn. */
  csv?(): string;
}

/** The chart that `export` writes. It gives the values under the cursor, zooms by a drag, and saves as it is shown. */
export function ChartView({ chart, height = 240, hint, chosenId, onOpen, csv }: ChartViewProps): ReactNode {
  const [box, width] = useWidth<HTMLDivElement>();
  const [range, setRange] = useState<[number, number]>();
  const pressedAt = useRef(0);
  const drawing = useMemo(
    () => drawChart(range ? { ...chart, x: { ...chart.x, range } } : chart, width, height),
    [chart, range, width, height],
  );
  const contents = useMemo(() => mounted(drawing.picture), [drawing]);
  const spots = useMemo(() => drawing.spots.map((spot, place) => ({ ...spot, place })), [drawing]);
  const [picked, { onClick, ...handlers }] = useCursor(spots, {
    ...{ nameOf: ({ place }) => String(place), reach: REACH },
    onOpen: ({ point }) => onOpen?.(point),
  });
  const leftOf = ({ clientX, currentTarget }: MouseEvent): number =>
    clientX - currentTarget.getBoundingClientRect().left;
  const release = (event: MouseEvent<HTMLDivElement>): void => {
    const [from, to] = [pressedAt.current, leftOf(event)].sort((a, b) => a - b);
    if (to - from < LEAST_DRAG) onClick?.(event);
    else setRange([drawing.xAt(from), drawing.xAt(to)]);
  };
  const ringed = [chosenId && spots.find(({ point }) => point.id === chosenId), picked].flatMap((spot) => spot || []);
  return (
    <div ref={box} className="chart">
      {/* biome-ignore lint/a11y: the cursor gives it its role and its keys. */}
      <div
        {...handlers}
        aria-label={`${chart.title}. Arrow keys move between its points.`}
        style={{ cursor: picked && onOpen && 'pointer' }}
        onPointerDown={(event) => {
          pressedAt.current = leftOf(event);
        }}
        onClick={release}
        onDoubleClick={() => setRange(undefined)}
      >
        <svg width={width} height={drawing.height} role="img" aria-label={chart.title}>
          {width > 0 && contents}
          <g className="cursor">
            {[...new Set(ringed)].map(({ at, place }) => (
              <circle key={place} cx={at[0]} cy={at[1]} r={7} />
            ))}
          </g>
        </svg>
      </div>
      <p className={picked ? 'note centred readout' : 'note centred'} aria-live="polite">
        {picked?.words ?? (range ? 'Double-click to zoom out.' : (hint ?? 'Drag across it to zoom.'))}
      </p>
      <SaveButtons title={chart.title} from={box} csv={csv ?? (() => chartCsv(chart))} />
    </div>
  );
}

import { type KeyboardEvent, type MouseEvent, type ReactNode, useMemo, useState } from 'react';
import { drawMap } from '../../../services/pictures/phase-map/draw.ts';
import type { Frame } from '../../../services/pictures/phase-map/frame.ts';
import type { PhaseMap } from '../../../services/pictures/phase-map/map.ts';
import { type Span, spanAt } from '../../../services/pictures/phase-map/pieces.ts';
import type { Point, Region } from '../../../services/pictures/phase-map/regions.ts';
import type { PhaseStyle } from '../../../services/pictures/phase-map/styles.ts';
import { hatchPatterns } from '../../../services/pictures/phase-map/symbols.ts';
import { SaveButtons } from '../saving/save-buttons.tsx';
import { parameterSymbol, tick } from '../text.ts';
import { mounted } from './mounted.ts';
import { useWidth } from './use-width.ts';

/** How far outside the frame a pointer still picks a point, in pixels. */
const REACH = 12;
const STEPS: Record<string, number[]> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

interface PhaseMapProps {
  map: PhaseMap;
  styles: ReadonlyMap<string, PhaseStyle>;
  /** Is given the swept parameters of a point, by name. */
  onOpen(point: Record<string, number>): void;
  csv(): string;
}

function regionAt({ regions }: PhaseMap, { place }: Frame, [x, y]: Point): Region | undefined {
  const inPixels = ({ from, to, y: height }: Span): Span => ({
    from: place([from, height])[0],
    to: place([to, height])[0],
    y: place([to, height])[1],
  });
  return regions.find(({ pieces }) =>
    pieces.some((piece) => {
      const [low, high] = [inPixels(piece.low), inPixels(piece.high)];
      const { from, to } = spanAt({ low, high }, y);
      return y <= low.y && y >= high.y && x >= from && x <= to;
    }),
  );
}

/** The picture that `export` writes, with a cursor that the pointer and the arrow keys move from point to point. */
export function PhaseMapView({ map, styles, onOpen, csv }: PhaseMapProps): ReactNode {
  const [box, width] = useWidth<HTMLDivElement>();
  const [cursor, setCursor] = useState<number>();
  const { picture, frame, height } = useMemo(() => drawMap(map, styles, width), [map, styles, width]);
  const contents = useMemo(() => mounted(picture), [picture]);
  const { across, up, held, points } = map;
  const columns = across.values.length;
  const parametersAt = (index: number): Record<string, number> => ({
    ...Object.fromEntries(held.map(({ name, value }) => [name, value])),
    ...(up && { [up.name]: points[index].at[1] }),
    [across.name]: points[index].at[0],
  });
  const nearest = ({ currentTarget, clientX, clientY }: MouseEvent): number | undefined => {
    const corner = currentTarget.getBoundingClientRect();
    const [x, y] = [clientX - corner.left, clientY - corner.top];
    if (Math.max(frame.left - x, x - frame.right, frame.top - y, y - frame.bottom) > REACH) return undefined;
    // The nearest point of all may belong to the phase next door.
    const phase = regionAt(map, frame, [x, y])?.name;
    const distances = points.map(({ at, name }) => {
      const [left, top] = frame.place(at);
      return phase === undefined || phase === name ? Math.hypot(left - x, top - y) : Number.NaN;
    });
    const place = distances.indexOf(Math.min(...distances.filter(Number.isFinite)));
    return place < 0 ? undefined : place;
  };
  const open = (index?: number): void => {
    if (index !== undefined) onOpen(parametersAt(index));
  };
  const press = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (event.altKey || !(step || event.key === 'Enter' || event.key === ' ')) return;
    event.preventDefault();
    const from = cursor ?? 0;
    const within = (index: number, count: number): number => Math.max(0, Math.min(count - 1, index));
    if (step) {
      const row = within(Math.floor(from / columns) + step[1], points.length / columns);
      setCursor(row * columns + within((from % columns) + step[0], columns));
    } else open(cursor);
  };
  const describe = (index: number): string => {
    const place = Object.entries(parametersAt(index)).map(([name, value]) => `${parameterSymbol(name)} ${tick(value)}`);
    const { name } = points[index];
    return `${place.join(' · ')}: ${name === undefined ? 'no stable state has been found' : `the lowest is ${name}`}`;
  };
  const ring = cursor === undefined ? undefined : frame.place(points[cursor].at);
  return (
    <div ref={box} className="phase-map">
      <div
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the arrow keys and Enter.
        tabIndex={0}
        aria-label="Map of the lowest phase. Arrow keys move between the points of the sweep, and Enter opens one."
        style={{ cursor: ring && 'pointer' }}
        onFocus={() => setCursor(cursor ?? 0)}
        onBlur={() => setCursor(undefined)}
        onPointerMove={(event) => setCursor(nearest(event))}
        onPointerLeave={() => setCursor(undefined)}
        onClick={(event) => open(nearest(event))}
        onKeyDown={press}
      >
        <svg width={width} height={height} aria-hidden="true">
          {mounted(hatchPatterns(styles.values()))}
          {width > 0 && contents}
          {ring && (
            <g className="ring" transform={`translate(${ring})`}>
              <circle r={7} stroke="#fff" strokeWidth={4.5} />
              <circle r={7} stroke="#000" strokeWidth={2} />
            </g>
          )}
        </svg>
      </div>
      <p className="note centred" aria-live="polite">
        {cursor === undefined ? "Click the map to open the states of that phase's nearest point." : describe(cursor)}
      </p>
      <SaveButtons title="Phase diagram" from={box} csv={csv} />
    </div>
  );
}

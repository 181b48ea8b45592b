import { type KeyboardEvent, type MouseEvent, type ReactNode, useMemo, useState } from 'react';
import { drawMap } from '../../../services/pictures/phase-map/draw.ts';
import type { PhaseMap } from '../../../services/pictures/phase-map/map.ts';
import type { PhaseStyle } from '../../../services/pictures/phase-map/styles.ts';
import { hatchPatterns } from '../../../services/pictures/phase-map/symbols.ts';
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
}

/** The picture that `export` writes, with a cursor that the pointer and the arrow keys move from point to point. */
export function PhaseMapView({ map, styles, onOpen }: PhaseMapProps): ReactNode {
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
    const distances = points.map(({ at }) => frame.place(at)).map((place) => Math.hypot(place[0] - x, place[1] - y));
    return distances.indexOf(Math.min(...distances));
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
        {cursor === undefined ? 'Click the map to open the states of the nearest point.' : describe(cursor)}
      </p>
    </div>
  );
}

import { type KeyboardEvent, type MouseEvent, type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { useLocation } from 'wouter';
import type { GraphDrawing, Spot } from '../../../services/pictures/state-graph/drawing.ts';
import { mounted } from '../charts/mounted.ts';
import { useWidth } from '../charts/use-width.ts';

/** How far from a spot a pointer still picks it, in pixels. */
const REACH = 24;
const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

interface GraphViewProps {
  label: string;
  hint: string;
  draw(width: number): GraphDrawing;
  /** How many times as wide as its panel it is. */
  zoom: number;
}

/** The picture that `export` writes, with a cursor that the pointer and the arrow keys move from spot to spot. */
export function GraphView({ label, hint, draw, zoom }: GraphViewProps): ReactNode {
  const [box, room] = useWidth<HTMLDivElement>();
  const [, navigate] = useLocation();
  // By id, since a running campaign moves the spots.
  const [pickedId, setPickedId] = useState<string>();
  const ring = useRef<SVGCircleElement>(null);
  const width = room * zoom;
  const { picture, height, spots, margin } = useMemo(() => draw(width), [draw, width]);
  const contents = useMemo(() => mounted(picture), [picture]);
  const picked = spots.find(({ id }) => id === pickedId);
  useEffect(() => void box.current?.scrollTo({ left: (room * (zoom - 1)) / 2 }), [box, room, zoom]);

  const nearest = ({ currentTarget, clientX, clientY }: MouseEvent): Spot | undefined => {
    const corner = currentTarget.getBoundingClientRect();
    const distances = spots.map(({ at: [x, y] }) => Math.hypot(corner.left + x - clientX, corner.top + y - clientY));
    const least = Math.min(...distances);
    return least <= REACH ? spots[distances.indexOf(least)] : undefined;
  };
  const open = (spot?: Spot): void => {
    if (spot) navigate(`/${spot.kind}s/${spot.id}`);
  };
  const press = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (event.altKey || !(step || event.key === 'Enter' || event.key === ' ')) return;
    event.preventDefault();
    if (step) {
      const next = spots[picked ? spots.indexOf(picked) + step : 0] ?? picked;
      setPickedId(next?.id);
      requestAnimationFrame(() => ring.current?.scrollIntoView({ block: 'nearest', inline: 'center' }));
    } else open(picked);
  };
  return (
    <div className="graph">
      <div ref={box} className="scrolls">
        <div
          role="application"
          // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the arrow keys and Enter.
          tabIndex={0}
          aria-label={`${label}. Arrow keys move between its points, and Enter opens one.`}
          style={{ cursor: picked && 'pointer', width: zoom > 1 ? width : undefined }}
          onBlur={() => setPickedId(undefined)}
          onPointerMove={(event) => setPickedId(nearest(event)?.id)}
          onPointerLeave={() => setPickedId(undefined)}
          onClick={(event) => open(nearest(event))}
          onKeyDown={press}
        >
          <svg width={width} height={height} aria-hidden="true">
            {width > 0 && contents}
            {picked && (
              <g className="cursor">
                <path d={picked.lines} />
                <circle ref={ring} cx={picked.at[0]} cy={picked.at[1]} r={9} />
              </g>
            )}
          </svg>
        </div>
      </div>
      {zoom > 1 && margin && (
        <svg className="margin" width={margin.width} height={height} aria-hidden="true">
          {mounted(margin.picture)}
        </svg>
      )}
      <p className={picked ? 'note centred readout' : 'note centred'} aria-live="polite">
        {picked?.words ?? hint}
      </p>
    </div>
  );
}

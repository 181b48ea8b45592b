import { type ReactNode, useEffect, useMemo, useRef } from 'react';
import { useLocation } from 'wouter';
import type { GraphDrawing } from '../../../services/pictures/state-graph/drawing.ts';
import { mounted } from '../charts/mounted.ts';
import { useCursor } from '../charts/use-cursor.ts';
import { useWidth } from '../charts/use-width.ts';
import { SaveButtons } from '../saving/save-buttons.tsx';

/** How far from a spot a pointer still picks it, in pixels. */
const REACH = 24;

interface GraphViewProps {
  label: string;
  hint: string;
  draw(width: number): GraphDrawing;
  /** How many times as wide as its panel it is. */
  zoom: number;
  csv(): string;
}

/** The picture that `export` writes, with a cursor that the pointer and the arrow keys move from spot to spot. */
export function GraphView({ label, hint, draw, zoom, csv }: GraphViewProps): ReactNode {
  const [box, room] = useWidth<HTMLDivElement>();
  const [, navigate] = useLocation();
  const ring = useRef<SVGCircleElement>(null);
  const width = room * zoom;
  const { picture, height, spots, margin } = useMemo(() => draw(width), [draw, width]);
  const contents = useMemo(() => mounted(picture), [picture]);
  const [picked, handlers] = useCursor(spots, {
    ...{ nameOf: ({ id }) => id, reach: REACH, onOpen: ({ kind, id }) => navigate(`/${kind}s/${id}`) },
    onStep: () => requestAnimationFrame(() => ring.current?.scrollIntoView({ block: 'nearest', inline: 'center' })),
  });
  useEffect(() => void box.current?.scrollTo({ left: (room * (zoom - 1)) / 2 }), [box, room, zoom]);
  return (
    <div className="graph">
      <div ref={box} className="scrolls">
        {/* biome-ignore lint/a11y: the cursor gives it its role and its keys. */}
        <div
          {...handlers}
          aria-label={`${label}. Arrow keys move between its points, and Enter opens one.`}
          style={{ cursor: picked && 'pointer', width: zoom > 1 ? width : undefined }}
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
      <SaveButtons title={label} from={box} csv={csv} />
    </div>
  );
}

import type { ReactNode } from 'react';
import { describeWalls } from '../../../services/functional/describe.ts';
import type { Pattern } from '../../../services/model/pattern.ts';
import { DEFECT_LABELS, tallyDefects } from '../../../services/model/pattern-names.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { DIVERGING } from '../../../services/pictures/colours.ts';
import { GLYPH_STROKES, GLYPHS } from '../../../services/pictures/marks.ts';
import { type Colouring, readOut } from './colouring.ts';

export function ColourLegend({ colouring }: { colouring: Colouring }): ReactNode {
  const background = `linear-gradient(to right, ${DIVERGING.map((colour) => `rgb(${colour})`)})`;
  return (
    <p className="legend">
      <var>{colouring.label}</var>
      <span>{readOut(colouring, -colouring.limit)}</span>
      <span className="ramp" style={{ background }} />
      <span>{readOut(colouring, colouring.limit)}</span>
    </p>
  );
}

export function WallKey({ problem }: { problem: ProblemJson }): ReactNode {
  const walls = describeWalls(problem);
  return (
    walls && (
      <p className="wall-key">
        <span className="hatch" />
        {walls}
        {problem.boundary?.includes('periodic') && ', otherwise periodic'}
      </p>
    )
  );
}

export function DefectKey({ pattern }: { pattern: Pattern }): ReactNode {
  return (
    <ul className="defect-key" aria-label="Defects">
      {tallyDefects(pattern).map(([kind, count]) => (
        <li key={kind}>
          <svg viewBox="-1.4 -1.4 2.8 2.8" aria-hidden="true">
            {GLYPH_STROKES.map(({ colour, width }) => (
              <path
                key={width}
                d={`M${GLYPHS[kind].map((line) => line.join(' ')).join('M')}`}
                stroke={`rgb(${colour})`}
                strokeWidth={width}
              />
            ))}
          </svg>
          {DEFECT_LABELS[kind]} ({count})
        </li>
      ))}
    </ul>
  );
}

import type { ReactNode } from 'react';
import { describeWalls } from '../../../services/functional/describe.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { DIVERGING } from '../../../services/pictures/colours.ts';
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

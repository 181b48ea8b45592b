import type { ReactNode } from 'react';
import { describeWalls } from '../../../services/functional/describe.ts';
import type { Pattern } from '../../../services/model/pattern.ts';
import { DEFECT_LABELS, tallyDefects } from '../../../services/model/pattern-names.ts';
import { AXIS_NAMES } from '../../../services/model/problem.ts';
import { type ProblemJson, problemFrom } from '../../../services/model/problem-json.ts';
import { listed } from '../../../services/model/shape-names.ts';
import { hasShape } from '../../../services/model/walls.ts';
import { DIVERGING } from '../../../services/pictures/colours.ts';
import { GLYPH_STROKES, GLYPHS } from '../../../services/pictures/marks.ts';
import { readOut } from '../../../services/pictures/scale.ts';
import type { Swatch } from '../../../services/pictures/together/swatches.ts';
import type { View } from '../../../services/pictures/view.ts';

export function SwatchKey({ swatches }: { swatches: readonly Swatch[] }): ReactNode {
  return (
    <ul className="swatch-key" aria-label="Colours">
      {swatches.map(({ colour, label }) => (
        <li key={`${colour} ${label}`}>
          <span style={{ background: `rgb(${colour})` }} />
          {label}
        </li>
      ))}
    </ul>
  );
}

/** A colour bar for one field, and a key for several. */
export function ColourLegend({
  view: {
    variables: [variable],
    ends: [low, high],
    swatches,
  },
}: {
  view: View;
}): ReactNode {
  if (swatches) return <SwatchKey swatches={swatches} />;
  const colours = low < 0 ? DIVERGING : DIVERGING.slice(DIVERGING.length >> 1);
  const background = `linear-gradient(to right, ${colours.map((colour) => `rgb(${colour})`)})`;
  return (
    <p className="legend">
      <var>{variable.name}</var>
      <span>{readOut(variable, low, high)}</span>
      <span className="ramp" style={{ background }} />
      <span>{readOut(variable, high, high)}</span>
    </p>
  );
}

export function WallKey({ problem }: { problem: ProblemJson }): ReactNode {
  const walls = describeWalls(problem);
  const periodic = AXIS_NAMES.filter((_, axis) => problem.boundary?.[axis] === 'periodic');
  return (
    walls && (
      <p className="wall-key">
        {!hasShape(problemFrom(problem)) && <span className="hatch" />}
        {walls}
        {periodic.length > 0 && `, periodic in ${listed(periodic)}`}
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

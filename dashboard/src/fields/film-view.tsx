import { type ReactNode, useMemo } from 'react';
import { rangeOf } from '../../../services/field/statistics.ts';
import type { Field } from '../../../services/model/problem.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { toDrawn } from '../../../services/pictures/scale.ts';
import { colouringOf } from './colouring.ts';
import { DrawnField } from './field-view.tsx';

interface FilmViewProps {
  problem: ProblemJson;
  frames: readonly Field[];
  shown: number;
  /** The shown frame's route, without its extension. */
  path: string;
}

function contrastOf({ values }: Field): number {
  const { min, max } = rangeOf(values);
  return max - min;
}

/** One frame of many. All share their colours, their solid phase and the camera, so that only the field changes. */
export function FilmView({ problem, frames, shown, path }: FilmViewProps): ReactNode {
  const { reference, colouring } = useMemo(() => {
    const contrasts = frames.map(contrastOf);
    // A uniform end has no interface to take a level from.
    const starkest = toDrawn(problem, frames[contrasts.indexOf(Math.max(...contrasts))]);
    const colourings = frames.map((frame) => colouringOf(problem, toDrawn(problem, frame), false));
    return { reference: starkest, colouring: colourings.sort((a, b) => b.limit - a.limit)[0] };
  }, [problem, frames]);
  const field = useMemo(() => toDrawn(problem, frames[shown]), [problem, frames, shown]);
  return (
    <div className="view large">
      <DrawnField {...{ field, reference, colouring, problem, path }} isLarge />
    </div>
  );
}

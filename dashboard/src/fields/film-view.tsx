import { type ReactNode, useMemo } from 'react';
import { rangeOf } from '../../../services/field/statistics.ts';
import { componentCount, type Field } from '../../../services/model/problem.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { componentOf } from '../../../services/pictures/samples.ts';
import { viewOf } from '../../../services/pictures/view.ts';
import { DrawnField } from './field-view.tsx';
import { useShownField } from './shown-field.tsx';

interface FilmViewProps {
  problem: ProblemJson;
  frames: readonly Field[];
  shown: number;
  /** The shown frame's route, without its extension. */
  path: string;
}

function contrastOf(field: Field): number {
  const ranges = Array.from({ length: componentCount(field) }, (_, index) => rangeOf(componentOf(field, index).values));
  return ranges.reduce((sum, { min, max }) => sum + max - min, 0);
}

/** One frame of many. All share their colours, their solid phase and the camera, so that only the field changes. */
export function FilmView({ problem, frames, shown, path }: FilmViewProps): ReactNode {
  const name = useShownField(problem);
  const view = useMemo(() => viewOf(problem, frames, { shown: name }), [problem, frames, name]);
  const reference = useMemo(() => {
    const contrasts = frames.map((frame) => contrastOf(view.drawn(frame)));
    // A uniform end has no interface to take a level from.
    return view.drawn(frames[contrasts.indexOf(Math.max(...contrasts))]);
  }, [view, frames]);
  const field = useMemo(() => view.drawn(frames[shown]), [view, frames, shown]);
  return (
    <div className="view large">
      <DrawnField {...{ field, reference, view, problem, path }} isLarge />
    </div>
  );
}

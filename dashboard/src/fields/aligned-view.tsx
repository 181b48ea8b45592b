import { type ReactNode, useMemo } from 'react';
import type { State } from '../../../services/model/catalog.ts';
import { alignedPattern } from '../../../services/model/defects.ts';
import type { Alignment } from '../../../services/model/outcomes.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { useJson } from '../api.ts';
import { FieldView } from './field-view.tsx';

interface StateViewProps {
  stateId: string;
  /** The route of its field, as `alignment` has moved it. */
  path: string;
  problem: ProblemJson;
  alignment?: Alignment;
}

/** A state's field with its defects marked, which move with it. */
export function AlignedView({ stateId, path, problem, alignment }: StateViewProps): ReactNode {
  const own = useJson<{ state: State }>(`/states/${stateId}`).data?.state.pattern;
  const pattern = useMemo(
    () => (own && alignment ? alignedPattern(own, alignment, problem.lengths) : own),
    [own, alignment, problem],
  );
  return <FieldView path={path} problem={problem} pattern={pattern} />;
}

import type { ReactNode } from 'react';
import type { GalleryProblem, StateCard } from '../../../services/model/overviews.ts';
import { byShape, MANY_STATES } from '../grouping.ts';
import { count, number, problemTitle, typesetName } from '../text.ts';
import { Choice } from './controls.tsx';

export interface Picked {
  group: GalleryProblem;
  state: StateCard;
}

interface StatePickerProps {
  label: string;
  groups: readonly GalleryProblem[];
  picked: Picked;
  onChange(stateId: string): void;
}

/** Narrows by problem, and in a rich one by shape, so that no list is of every state. Each step picks its lowest. */
export function StatePicker({ label, groups, picked: { group, state }, onChange }: StatePickerProps): ReactNode {
  const shapes = byShape(group.states);
  const alike = group.states.length > MANY_STATES ? shapes.get(state.shape) : undefined;
  return (
    <fieldset className="panel picker" aria-label={label}>
      <Choice
        label={`${label} problem`}
        value={group.states[0].id}
        onChange={onChange}
        options={groups.map(({ problem, states }): [string, string] => [states[0].id, problemTitle(problem)])}
      />
      {alike && (
        <Choice
          label={`${label} shape`}
          value={alike[0].id}
          onChange={onChange}
          options={[...shapes].map(([shape, members]): [string, string] => [
            members[0].id,
            `${shape} (${count(members.length)})`,
          ])}
        />
      )}
      <Choice
        label={`${label} state`}
        value={state.id}
        onChange={onChange}
        options={(alike ?? group.states).map(({ id, name, energy }): [string, string] => [
          id,
          `${typesetName(name)}: ${number(energy, 7)}`,
        ])}
      />
    </fieldset>
  );
}

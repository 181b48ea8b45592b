import type { ReactNode } from 'react';
import type { State } from '../../../services/model/catalog.ts';
import type { Cell } from '../../../services/model/crystal.ts';
import { describeGroup, describePhaseName } from '../../../services/model/describe-crystal.ts';
import { Facts, Panel } from '../parts/layout.tsx';
import { number, sides, tick, typesetGroup } from '../text.ts';

function anglesOf({ angles }: Cell): string {
  return angles.map((angle) => `${Number(angle.toFixed(2))}°`).join(', ');
}

/** Nothing for a state that is no crystal, or is uniform. */
export function CrystalPanel({ state }: { state: State }): ReactNode {
  const { problem, spaceGroup, cell, symmetryTolerance, stress } = state;
  if (!cell?.lengths.length) return null;
  const group = describeGroup(state);
  return (
    <Panel title="Crystal" note={problem.cell ? undefined : 'The box is fixed, so this cell may be strained.'}>
      <Facts
        of={{
          Phase: describePhaseName(state) ?? 'no common name',
          [spaceGroup ? 'Space group' : 'Plane group']: group && typesetGroup(group),
          [cell.lengths.length === 1 ? 'Period' : 'Conventional cell']: sides(cell.lengths),
          [cell.angles.length === 1 ? 'Angle' : 'Angles']: anglesOf(cell),
          'Symmetric to within':
            group &&
            symmetryTolerance !== undefined &&
            `${tick(Number((100 * symmetryTolerance).toPrecision(2)))}% of its spread`,
          'Stored in a box': problem.cell && sides(problem.lengths),
          'Stress left': stress !== undefined && number(stress, 2),
        }}
      />
    </Panel>
  );
}

import type { ReactNode } from 'react';
import type { State } from '../../../services/model/catalog.ts';
import { problemFrom } from '../../../services/model/problem-json.ts';
import { number } from '../text.ts';
import { Panel, Table } from './layout.tsx';

/** What is left of a zero mean is rounding, on the scale of the field. */
const ROUNDING = 1e-12;

export function StateFields({ state: { fields, problem } }: { state: State }): ReactNode {
  const stated = problemFrom(problem).fields;
  const rows = Object.keys(fields)
    .sort()
    .map((id, index) => {
      const { mean, min, max } = fields[id];
      const isZero = Math.abs(mean) < ROUNDING * Math.max(max, -min);
      return { id, min, max, mean: isZero ? 0 : mean, isFree: stated[index].mass === undefined };
    });
  return (
    <Panel title={rows.length > 1 ? 'Fields' : 'Field'}>
      <Table
        rows={rows}
        columns={[
          ['Name', ({ id }) => <var>{id}</var>],
          ['Kind', ({ isFree }) => (isFree ? 'free' : 'conserved')],
          ['Mean', ({ mean }) => number(mean), 'numeric'],
          ['Min', ({ min }) => number(min), 'numeric'],
          ['Max', ({ max }) => number(max), 'numeric'],
        ]}
      />
    </Panel>
  );
}

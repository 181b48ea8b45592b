import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { StateCard } from '../../../services/model/overviews.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { capitalized, count, energyName, gap, number, stateTitle } from '../text.ts';
import { Badge, Swatch } from './badges.tsx';
import { Table } from './layout.tsx';
import { Pages } from './pager.tsx';

const ROWS_AT_ONCE = 25;

interface StateTableProps {
  /** Of its page in the URL. */
  name: string;
  problem: ProblemJson;
  states: readonly StateCard[];
  lowest: number;
}

export function StateTable({ name, problem, states, lowest }: StateTableProps): ReactNode {
  const link = (state: StateCard): ReactNode => (
    <Link className="wraps" href={`/states/${state.id}`}>
      <Swatch morphology={state.morphology} />
      {stateTitle(state.name, problem)}
    </Link>
  );
  return (
    <section className="panel">
      <Pages name={name} items={states} size={ROWS_AT_ONCE} noun="states">
        {(page) => (
          <Table
            rows={page}
            columns={[
              ['Rank', ({ rank }) => count(rank)],
              ['State', link],
              [capitalized(energyName(problem)), ({ energy }) => number(energy, 9), 'numeric'],
              ['Above the lowest', ({ energy }) => gap(energy, lowest), 'numeric'],
              ['Stability', ({ stability }) => <Badge kind={stability} />],
              ['Hits', ({ hits }) => count(hits), 'numeric'],
            ]}
          />
        )}
      </Pages>
    </section>
  );
}

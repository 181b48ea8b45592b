import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { CampaignCharts, StateCard } from '../../../services/model/overviews.ts';
import { Swatch } from '../parts/badges.tsx';
import { type Column, Table } from '../parts/layout.tsx';
import { count, percent, typesetName } from '../text.ts';

const STATES_SHOWN = 15;

/** For each feature map, the share of its runs that ended on each state. */
export function FindsTable({ states, finds }: CampaignCharts): ReactNode {
  const commonest = new Set(states.toSorted((a, b) => b.hits - a.hits).slice(0, STATES_SHOWN));
  const maps = [...new Set(finds.map(({ features }) => features))].sort();
  const columns = maps.map((map): Column<StateCard> => {
    const runs = new Map(finds.filter(({ features }) => features === map).map((find) => [find.stateId, find.runs]));
    const total = [...runs.values()].reduce((sum, each) => sum + each, 0);
    const cell = ({ id }: StateCard): ReactNode => {
      const found = runs.get(id) ?? 0;
      const background = `color-mix(in srgb, var(--accent) ${(45 * found) / total}%, transparent)`;
      return (
        <span className="heat" style={{ background }}>
          {found > 0 ? `${count(found)} (${percent(found / total)})` : '–'}
        </span>
      );
    };
    return [map, cell, 'numeric'];
  });
  const name = (state: StateCard): ReactNode => (
    <Link href={`/states/${state.id}`}>
      <Swatch morphology={state.morphology} />
      {typesetName(state.name)}
    </Link>
  );
  return (
    <>
      <Table
        rows={states.filter((state) => commonest.has(state) && state.hits > 0)}
        columns={[['State', name], ...columns]}
      />
      {states.length > STATES_SHOWN && (
        <p className="note">
          The {STATES_SHOWN} commonest of {count(states.length)} states.
        </p>
      )}
    </>
  );
}

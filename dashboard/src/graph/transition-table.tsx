import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { StateGraph } from '../../../services/model/state-graph.ts';
import type { Transition } from '../../../services/model/transitions.ts';
import { Swatch } from '../parts/badges.tsx';
import { Table } from '../parts/layout.tsx';
import { Pages } from '../parts/pager.tsx';
import { number, typesetName } from '../text.ts';

export const UPPER_BOUND = 'Barriers are upper bounds, since a lower route may be unfound.';

interface TransitionTableProps {
  graph: StateGraph;
  transitions: readonly Transition[];
  /** Of its page in the URL. */
  name: string;
}

export function TransitionTable({ graph, transitions, name }: TransitionTableProps): ReactNode {
  const states = new Map(graph.states.map((state) => [state.id, state]));
  const end = (id: string): ReactNode => {
    const state = states.get(id);
    return (
      <Link className="wraps" href={`/states/${id}`}>
        {state && <Swatch morphology={state.morphology} />}
        {typesetName(state?.name ?? id)}
      </Link>
    );
  };
  return (
    <Pages name={name} items={transitions} size={10} noun="transitions">
      {(page) => (
        <Table
          rows={page.map((each) => ({ ...each, id: each.saddleId }))}
          columns={[
            ['Transition', ({ id, ends }) => <Link href={`/transitions/${id}?from=${ends[0]}`}>{id}</Link>],
            ['From', ({ ends }) => end(ends[0])],
            ['To', ({ ends }) => (ends[0] === ends[1] ? 'itself, shifted or turned' : end(ends[1]))],
            ['Saddle energy', ({ energy }) => number(energy, 7), 'numeric'],
            ['Barrier', ({ barriers }) => number(barriers[0]), 'numeric'],
            ['Barrier back', ({ barriers }) => number(barriers[1]), 'numeric'],
          ]}
        />
      )}
    </Pages>
  );
}

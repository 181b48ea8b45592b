import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Run } from '../../../services/model/catalog.ts';
import { describeGuess } from '../../../services/model/describe-guess.ts';
import { describeSearch } from '../../../services/model/transitions.ts';
import { number } from '../text.ts';
import { Badge } from './badges.tsx';
import { type Column, Table } from './layout.tsx';
import { Paged } from './paged.tsx';

const NETWORK_ENERGY: Column<Run> = [
  'Network energy',
  ({ network }) => network && number(network.energy, 5),
  'numeric',
];

interface RunTableProps {
  query: { campaignId?: string; stateId?: string; status?: string };
  refreshMs?: number;
}

export function RunTable({ query, refreshMs }: RunTableProps): ReactNode {
  return (
    <Paged<Run> key={query.status} listing="runs" query={{ ...query, pageSize: 10 }} refreshMs={refreshMs}>
      {(runs) =>
        runs.length === 0 ? (
          <p className="note">No runs.</p>
        ) : (
          <Table
            rows={runs}
            columns={[
              ['Run', ({ id, index }) => <Link href={`/runs/${id}`}>{query.campaignId ? `Run ${index}` : id}</Link>],
              [
                'Ended as',
                ({ status, stateId, orientation }) =>
                  stateId ? <Link href={`/states/${stateId}`}>{orientation}</Link> : <Badge kind={status} />,
              ],
              [
                runs.some(({ search }) => search) ? 'Features or search' : 'Features',
                ({ features, guess, origin, search, sourceStateId }) =>
                  search
                    ? describeSearch(search, sourceStateId)
                    : (features ?? (guess ? `guess: ${describeGuess(guess)}` : origin !== 'random' && origin)),
              ],
              ...(runs.every(({ search }) => search) ? [] : [NETWORK_ENERGY]),
              ['Final energy', ({ energy }) => energy !== undefined && number(energy, 7), 'numeric'],
              ['Seconds', ({ seconds }) => seconds > 0 && seconds.toFixed(2), 'numeric'],
            ]}
          />
        )
      }
    </Paged>
  );
}

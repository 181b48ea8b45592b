import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Campaign, ProblemEntry, Run } from '../../../services/model/catalog.ts';
import { describeGuess } from '../../../services/model/describe-guess.ts';
import { isSweep, type Scope } from '../../../services/model/sweep.ts';
import { describeSearch } from '../../../services/model/transitions.ts';
import { tokenAfter } from '../../../services/wire/pages.ts';
import { useJson } from '../api.ts';
import { number, pointTitle, typesetName } from '../text.ts';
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
  /** Whose runs they are, if all are one campaign's. */
  campaign?: Campaign;
  refreshMs?: number;
}

function Point({ problemId, scope }: { problemId: string; scope: Scope }): ReactNode {
  const problem = useJson<{ problem: ProblemEntry }>(`/problems/${problemId}`).data?.problem.problem;
  return problem && <Link href={`/problems/${problemId}`}>{pointTitle(problem, scope)}</Link>;
}

export function RunTable({ query, campaign, refreshMs }: RunTableProps): ReactNode {
  const numbered = campaign && {
    ...{ label: 'Run', count: campaign.runs.total },
    tokenAt: (index: number) => tokenAfter([index - 1, campaign.id]),
  };
  const points: Column<Run>[] =
    campaign && isSweep(campaign.scope)
      ? [['Point', ({ problemId }) => <Point problemId={problemId} scope={campaign.scope} />]]
      : [];
  return (
    <Paged<Run> numbered={numbered} listing="runs" query={{ ...query, pageSize: 10 }} refreshMs={refreshMs}>
      {(runs) =>
        runs.length === 0 ? (
          <p className="note">No runs.</p>
        ) : (
          <Table
            rows={runs}
            columns={[
              ['Run', ({ id, index }) => <Link href={`/runs/${id}`}>{query.campaignId ? `Run ${index}` : id}</Link>],
              ...points,
              [
                'Ended as',
                ({ status, stateId, orientation }) =>
                  stateId ? (
                    <Link href={`/states/${stateId}`}>{typesetName(orientation ?? stateId)}</Link>
                  ) : (
                    <Badge kind={status} />
                  ),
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

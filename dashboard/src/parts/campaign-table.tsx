import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { type Campaign, finishedRuns } from '../../../services/model/catalog.ts';
import { count, moment } from '../text.ts';
import { Badge, CampaignProgress, StatusBadge } from './badges.tsx';
import { Table } from './layout.tsx';
import { ScopeLink } from './problem-link.tsx';

export function CampaignTable({ campaigns }: { campaigns: readonly Campaign[] }): ReactNode {
  return (
    <Table
      rows={campaigns}
      columns={[
        [
          'Campaign',
          ({ id, name, scope: { goal, following } }) => (
            <span className="wraps">
              <Link href={`/campaigns/${id}`}>{name || id}</Link>{' '}
              {(goal ?? following) && <Badge kind={goal?.kind ?? 'follow'} />}
            </span>
          ),
        ],
        [
          'Problem',
          (campaign) => (
            <span className="wraps">
              <ScopeLink campaign={campaign} />
            </span>
          ),
        ],
        ['Status', (campaign) => <StatusBadge campaign={campaign} />],
        ['Progress', (campaign) => <CampaignProgress campaign={campaign} />],
        ['Runs', ({ runs }) => `${count(finishedRuns(runs))} of ${count(runs.total)}`, 'numeric'],
        ['States', ({ stateCount }) => count(stateCount), 'numeric'],
        ['Started', ({ createdAt }) => moment(createdAt)],
      ]}
    />
  );
}

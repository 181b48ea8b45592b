import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { type Campaign, finishedRuns } from '../../../services/model/catalog.ts';
import { LIVE_MS } from '../api.ts';
import { CampaignProgress, StatusBadge } from '../parts/badges.tsx';
import { Heading, Table } from '../parts/layout.tsx';
import { NothingYet } from '../parts/notices.tsx';
import { Paged } from '../parts/paged.tsx';
import { count, moment, problemTitle } from '../text.ts';

export function CampaignsPage(): ReactNode {
  return (
    <>
      <Heading title="Campaigns" />
      <Paged<Campaign> listing="campaigns" query={{ pageSize: 25 }} refreshMs={LIVE_MS}>
        {(campaigns) =>
          campaigns.length === 0 ? (
            <NothingYet title="There are no campaigns yet" />
          ) : (
            <section className="panel">
              <Table
                rows={campaigns}
                columns={[
                  ['Campaign', ({ id, name }) => <Link href={`/campaigns/${id}`}>{name || id}</Link>],
                  ['Problem', ({ problem, scope }) => problemTitle(problem, scope)],
                  ['Status', (campaign) => <StatusBadge campaign={campaign} />],
                  ['Progress', (campaign) => <CampaignProgress campaign={campaign} />],
                  ['Runs', ({ runs }) => `${count(finishedRuns(runs))} of ${count(runs.total)}`, 'numeric'],
                  ['States', ({ stateCount }) => count(stateCount), 'numeric'],
                  ['Started', ({ createdAt }) => moment(createdAt)],
                ]}
              />
            </section>
          )
        }
      </Paged>
    </>
  );
}

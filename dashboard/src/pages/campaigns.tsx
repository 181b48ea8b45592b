import type { ReactNode } from 'react';
import type { Campaign } from '../../../services/model/catalog.ts';
import { LIVE_MS } from '../api.ts';
import { CampaignTable } from '../parts/campaign-table.tsx';
import { Heading } from '../parts/layout.tsx';
import { NothingYet } from '../parts/notices.tsx';
import { Paged } from '../parts/paged.tsx';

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
              <CampaignTable campaigns={campaigns} />
            </section>
          )
        }
      </Paged>
    </>
  );
}

import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Campaign } from '../../../services/model/catalog.ts';
import { plural } from '../../../services/model/describe.ts';
import { STABILITIES } from '../../../services/model/outcomes.ts';
import type { GalleryProblem, StateCard } from '../../../services/model/overviews.ts';
import { MORPHOLOGIES } from '../../../services/model/topology.ts';
import { useAddressValue } from '../address.ts';
import { SLOW_MS, useJson, withQuery } from '../api.ts';
import { EnergyLevels } from '../charts/energy-levels.tsx';
import { CampaignProgress } from '../parts/badges.tsx';
import { Choice } from '../parts/controls.tsx';
import { Heading } from '../parts/layout.tsx';
import { Loaded, NothingYet, Notice } from '../parts/notices.tsx';
import { StateCards } from '../parts/state-cards.tsx';
import { count, problemTitle } from '../text.ts';

const PROBLEMS_AT_ONCE = 6;

const ORDERS = new Map<string, (a: StateCard, b: StateCard) => number>([
  ['hits', (a, b) => b.hits - a.hits],
  ['rarity', (a, b) => a.hits - b.hits],
  ['morphology', (a, b) => a.morphology.localeCompare(b.morphology)],
]);

function ProblemSection({ group, shown }: { group: GalleryProblem; shown: StateCard[] }): ReactNode {
  const { problem, states } = group;
  const hits = states.reduce((total, state) => total + state.hits, 0);
  return (
    <section className="problem">
      <header className="row">
        <h2>{problemTitle(problem)}</h2>
        <span className="note">
          {shown.length < states.length && `${count(shown.length)} of `}
          {plural(states.length, 'state')} from {count(hits)} runs
        </span>
      </header>
      <div className="gallery">
        <EnergyLevels states={shown} />
        <StateCards shown={shown} all={states} />
      </div>
    </section>
  );
}

function Running({ campaigns }: { campaigns: Campaign[] }): ReactNode {
  return campaigns
    .filter(({ active }) => active)
    .map((campaign) => (
      <Link key={campaign.id} href={`/campaigns/${campaign.id}`} className="running">
        <span>Running: {campaign.name || problemTitle(campaign.problem, campaign.scope)}</span>
        <CampaignProgress campaign={campaign} />
      </Link>
    ));
}

export function CatalogPage(): ReactNode {
  const [problemId, setProblemId] = useAddressValue('problem');
  const [campaignId, setCampaignId] = useAddressValue('campaign');
  const [morphology, setMorphology] = useAddressValue('morphology');
  const [stability, setStability] = useAddressValue('stability');
  const [order, setOrder] = useAddressValue('sort', 'energy');
  const [limit, setLimit] = useState(PROBLEMS_AT_ONCE);
  const campaigns = useJson<{ campaigns: Campaign[] }>('/campaigns', () => SLOW_MS).data?.campaigns ?? [];
  const gallery = useJson<{ problems: GalleryProblem[] }>(withQuery('/gallery', { campaignId }), () => SLOW_MS);
  const problems = gallery.data?.problems ?? [];
  const fits = (state: StateCard): boolean =>
    (!morphology || state.morphology === morphology) && (!stability || state.stability === stability);
  const sections = problems
    .filter(({ id }) => !problemId || id === problemId)
    .map((group) => ({ group, shown: group.states.filter(fits).sort(ORDERS.get(order) ?? (() => 0)) }))
    .filter(({ shown }) => shown.length > 0);
  const all: [string, string] = ['', 'all'];
  const isEmpty = problems.length === 0 && !campaignId;

  return (
    <>
      <Heading title="Catalog">
        {!isEmpty && (
          <>
            <Choice
              label="Problem"
              value={problemId}
              onChange={setProblemId}
              options={[all, ...problems.map(({ id, problem }): [string, string] => [id, problemTitle(problem)])]}
            />
            <Choice
              label="Campaign"
              value={campaignId}
              onChange={setCampaignId}
              options={[all, ...campaigns.map(({ id, name }): [string, string] => [id, name || id])]}
            />
            <Choice label="Morphology" value={morphology} onChange={setMorphology} options={[all, ...MORPHOLOGIES]} />
            <Choice label="Stability" value={stability} onChange={setStability} options={[all, ...STABILITIES]} />
            <Choice label="Sort by" value={order} onChange={setOrder} options={['energy', ...ORDERS.keys()]} />
          </>
        )}
      </Heading>
      <Running campaigns={campaigns} />
      <Loaded query={gallery}>
        {() => {
          if (isEmpty)
            return campaigns.some(({ active }) => active) ? (
              <Notice title="The first states will appear here" />
            ) : (
              <NothingYet title="The catalog is empty" />
            );
          if (sections.length === 0)
            return (
              <Notice title="No state fits these filters">
                <Link href="/">Show all states</Link>
              </Notice>
            );
          return sections.slice(0, limit).map((section) => <ProblemSection key={section.group.id} {...section} />);
        }}
      </Loaded>
      {sections.length > limit && (
        <button type="button" className="more" onClick={() => setLimit(limit + PROBLEMS_AT_ONCE)}>
          Show more problems ({sections.length - limit} left)
        </button>
      )}
    </>
  );
}

import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Campaign } from '../../../services/model/catalog.ts';
import { STABILITIES } from '../../../services/model/outcomes.ts';
import type { GalleryProblem, StateCard } from '../../../services/model/overviews.ts';
import { MORPHOLOGIES } from '../../../services/model/topology.ts';
import { PAGE_KEY, useAddressValue } from '../address.ts';
import { SLOW_MS, useJson, withQuery } from '../api.ts';
import { EnergyLevels } from '../charts/energy-levels.tsx';
import { CampaignProgress } from '../parts/badges.tsx';
import { Choice } from '../parts/controls.tsx';
import { Heading } from '../parts/layout.tsx';
import { Loaded, NothingYet, Notice } from '../parts/notices.tsx';
import { Pages } from '../parts/pager.tsx';
import { ProblemLink } from '../parts/problem-link.tsx';
import { StateCards } from '../parts/state-cards.tsx';
import { count, counted, problemTitle } from '../text.ts';

const PROBLEMS_AT_ONCE = 6;

const ORDERS = new Map<string, (a: StateCard, b: StateCard) => number>([
  ['hits', (a, b) => b.hits - a.hits],
  ['rarity', (a, b) => a.hits - b.hits],
  ['morphology', (a, b) => a.morphology.localeCompare(b.morphology)],
]);

function ProblemSection({
  group,
  shown,
  order,
}: {
  group: GalleryProblem;
  shown: StateCard[];
  order: string;
}): ReactNode {
  const { id, problem, states } = group;
  const hits = states.reduce((total, state) => total + state.hits, 0);
  return (
    <section className="problem">
      <header className="row">
        <h2>
          <ProblemLink id={id} problem={problem} />
        </h2>
        <span className="note">
          {shown.length < states.length && `${count(shown.length)} of `}
          {counted(states.length, 'state')} from {counted(hits, 'run')}
        </span>
      </header>
      <div className="gallery">
        <EnergyLevels states={shown} />
        <StateCards problemId={id} shown={shown} all={states} order={ORDERS.get(order)} />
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
  const [problemId, setProblemId] = useAddressValue('problem', '', PAGE_KEY);
  const [campaignId, setCampaignId] = useAddressValue('campaign', '', PAGE_KEY);
  const [morphology, setMorphology] = useAddressValue('morphology', '', PAGE_KEY);
  const [stability, setStability] = useAddressValue('stability', '', PAGE_KEY);
  const [order, setOrder] = useAddressValue('sort', 'energy', PAGE_KEY);
  const campaigns = useJson<{ campaigns: Campaign[] }>('/campaigns', () => SLOW_MS).data?.campaigns ?? [];
  const gallery = useJson<{ problems: GalleryProblem[] }>(withQuery('/gallery', { campaignId }), () => SLOW_MS);
  const problems = gallery.data?.problems ?? [];
  const fits = (state: StateCard): boolean =>
    (!morphology || state.morphology === morphology) && (!stability || state.stability === stability);
  const sections = problems
    .filter(({ id }) => !problemId || id === problemId)
    .map((group) => ({ group, shown: group.states.filter(fits) }))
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
          return (
            <Pages name="problems" items={sections} size={PROBLEMS_AT_ONCE} noun="problems">
              {(page) => page.map((section) => <ProblemSection key={section.group.id} {...section} order={order} />)}
            </Pages>
          );
        }}
      </Loaded>
    </>
  );
}

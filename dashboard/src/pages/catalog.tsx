import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Campaign } from '../../../services/model/catalog.ts';
import { MORPHOLOGIES, STABILITIES } from '../../../services/model/choices.ts';
import type { Gallery, StateCard } from '../../../services/model/overviews.ts';
import { PAGE_KEY, useAddressValue } from '../address.ts';
import { SLOW_MS, useJson, withQuery } from '../api.ts';
import { randomHits } from '../grouping.ts';
import { CampaignProgress } from '../parts/badges.tsx';
import { Choice } from '../parts/controls.tsx';
import { type CardOrder, PROBLEMS_AT_ONCE, ProblemSection, SweepSection } from '../parts/gallery-sections.tsx';
import { Heading } from '../parts/layout.tsx';
import { Loaded, NothingYet, Notice } from '../parts/notices.tsx';
import { Pages } from '../parts/pager.tsx';
import { campaignTitle, problemTitle } from '../text.ts';

const ORDERS = new Map<string, CardOrder>([
  ['hits', (a, b) => randomHits(b) - randomHits(a)],
  ['rarity', (a, b) => randomHits(a) - randomHits(b)],
  ['morphology', (a, b) => a.morphology.localeCompare(b.morphology)],
]);

/** A value that its menu lacks counts as none. */
function useAddressChoice(name: string, choices: readonly string[]): [string, (value: string) => void] {
  const [value, set] = useAddressValue(name, '', PAGE_KEY);
  return [choices.includes(value) ? value : '', set];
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
  const [askedId, setProblemId] = useAddressValue('problem', '', PAGE_KEY);
  const [campaignId, setCampaignId] = useAddressValue('campaign', '', PAGE_KEY);
  const [morphology, setMorphology] = useAddressChoice('morphology', MORPHOLOGIES);
  const [stability, setStability] = useAddressChoice('stability', STABILITIES);
  const [order, setOrder] = useAddressValue('sort', 'energy', PAGE_KEY);
  const campaigns = useJson<{ campaigns: Campaign[] }>('/campaigns', () => SLOW_MS).data?.campaigns ?? [];
  const gallery = useJson<Gallery>(withQuery('/gallery', { campaignId }), () => SLOW_MS);
  const problems = gallery.data?.problems ?? [];
  // A problem that the chosen campaign lacks is not in the menu, and must not filter unseen.
  const problemId = problems.some(({ id }) => id === askedId) ? askedId : '';
  const listed = campaigns.map((each): [string, string] => [each.id, campaignTitle(each)]);
  const isUnlisted = campaignId !== '' && !campaigns.some(({ id }) => id === campaignId);
  const fits = (state: StateCard): boolean =>
    (!morphology || state.morphology === morphology) && (!stability || state.stability === stability);
  const fitting = new Map(
    problems
      .filter(({ id }) => !problemId || id === problemId)
      .map((each) => ({ ...each, shown: each.states.filter(fits) }))
      .filter(({ shown }) => shown.length > 0)
      .map((each) => [each.id, each]),
  );
  const sections = (gallery.data?.groups ?? [])
    .map(({ sweep, problemIds }) => ({ sweep, members: problemIds.flatMap((id) => fitting.get(id) ?? []) }))
    .filter(({ members }) => members.length > 0)
    // Sweeps can share the chosen problem, and once is enough.
    .slice(0, problemId ? 1 : undefined);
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
              options={[all, ...listed, ...(isUnlisted ? [campaignId] : [])]}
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
            <Pages
              name="problems"
              items={sections}
              size={PROBLEMS_AT_ONCE}
              noun={sections.some(({ sweep }) => sweep) ? 'problems and sweeps' : 'problems'}
            >
              {(page) =>
                page.map(({ sweep, members }) =>
                  sweep ? (
                    <SweepSection key={sweep.campaignId} sweep={sweep} problems={members} order={ORDERS.get(order)} />
                  ) : (
                    <ProblemSection key={members[0].id} filtered={members[0]} order={ORDERS.get(order)} />
                  ),
                )
              }
            </Pages>
          );
        }}
      </Loaded>
    </>
  );
}

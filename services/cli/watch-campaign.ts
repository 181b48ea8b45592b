import { setTimeout as sleep } from 'node:timers/promises';
import { workedOut } from '../landscape/worked-out.ts';
import { type Campaign, finishedRuns, type State } from '../model/catalog.ts';
import { lookLowerWords } from '../model/describe-lowest.ts';
import { InputError, NotFoundError, UnavailableError } from '../model/errors.ts';
import { joinedGroups } from '../model/graph.ts';
import { problemFrom } from '../model/problem-json.ts';
import { NATS_AWAY } from '../model/pulse.ts';
import { isSearch } from '../model/sweep.ts';
import type { SupportedRoute, Transition } from '../model/transitions.ts';
import { regimeOf } from '../regimes/choose.ts';
import { collect } from '../wire/pages.ts';
import type { Catalog } from '../wire/service.ts';
import type { CatalogOptions, Session } from './connect.ts';
import { continuationText } from './continuation-text.ts';
import { deepeningText } from './deepening-text.ts';
import { findingsText, lowestText } from './findings.ts';
import { describeCampaign, report, stateTables } from './format.ts';
import { edgesText, routeText, statesAlong, transitionsText } from './graph-text.ts';
import { Progress } from './progress.ts';

export function commandLine({ server, data }: CatalogOptions, words: string): string {
  if (server) return `ritzscape ${words} --server ${server}`;
  return `ritzscape ${words}${data === '.ritzscape' ? '' : ` --data ${JSON.stringify(data)}`}`;
}

function adviceFor(campaign: Campaign, options: CatalogOptions): string[] {
  const { id, status, active, runs } = campaign;
  const advice: string[] = [];
  if (
    status !== 'completed' &&
    campaign.scope.runsEach > 0 &&
    finishedRuns(runs) > 0 &&
    finishedRuns(runs) < runs.total
  )
    advice.push(
      'Shares and chances count only the runs before the first unfinished one, since quick runs are no fair sample.',
    );
  if (runs.failed + runs.unconverged > 0)
    advice.push(`Why runs did not converge: ${commandLine(options, `runs ${id}`)}`);
  if (runs.failed > 0) advice.push(`To run the failed ones again: ${commandLine(options, `retry ${id}`)}`);
  if (status === 'cancelled' || (status === 'running' && !active))
    advice.push(`To finish it: ${commandLine(options, `resume ${id}`)}`);
  if (campaign.isCapped)
    advice.push(
      `To go on until the rule is met: ${commandLine(options, `extend ${id} --until-unseen ${campaign.scope.untilUnseen}`)}`,
    );
  if (campaign.waitingReason === NATS_AWAY) advice.push(NATS_AWAY);
  else if (campaign.waitingForWorkers)
    advice.push(
      `${campaign.waitingReason ?? 'It is waiting for workers.'} Start one${campaign.waitingReason ? ' that can' : ''} with: ritzscape worker --nats-url URL`,
    );
  if (active)
    advice.push(
      `To watch it: ${commandLine(options, `status ${id} --watch`)}`,
      `To stop it: ${commandLine(options, `cancel ${id}`)}`,
    );
  return advice;
}

function nextSteps(
  { id, status, problem, scope, settings }: Campaign,
  states: readonly State[],
  transitions: readonly Transition[],
  options: CatalogOptions,
): string[] {
  const [first, second] = states.filter(
    ({ stability, problemId }) => stability !== 'saddle' && problemId === states[0].problemId,
  );
  if (status !== 'completed' || !regimeOf(problemFrom(problem), settings).hasOneGrid || !second) return [];
  if (scope.following || scope.goal?.ends) return [];
  if (!scope.goal) return [`To find the barriers between them: ${commandLine(options, `connect ${id}`)}`];
  if (scope.goal.kind !== 'connect') return [];
  const ids = states.map((state) => state.id);
  return joinedGroups(ids, transitions).some((group) => group.includes(first.id) && group.includes(second.id))
    ? [`For the lowest route between two: ${commandLine(options, `path ${second.id} ${first.id}`)}`]
    : [`To search harder between the two lowest: ${commandLine(options, `connect ${second.id} ${first.id}`)}`];
}

/** The route is the lowest that the whole catalog knows. */
async function pairFindings(
  catalog: Catalog,
  [fromId, toId]: string[],
): Promise<{ route?: SupportedRoute; words: string }> {
  try {
    const route = await catalog.route(fromId, toId);
    return { route, words: routeText(route, await statesAlong(catalog, route)) };
  } catch (error) {
    if (error instanceof NotFoundError || error instanceof InputError) return { words: error.message };
    throw error;
  }
}

/** What a campaign that searches has found. Saddles above the index that was asked for are left out. */
async function searchFindings(
  catalog: Catalog,
  campaign: Campaign,
  reached: State[],
  options: CatalogOptions,
): Promise<{ json: object; text(): string; transitions?: Transition[] } | undefined> {
  const [campaignId, { goal, following }] = [campaign.id, campaign.scope];
  if (following) {
    const found = await catalog.continuation(campaignId);
    return { json: found, text: () => continuationText(campaign, found, (words) => commandLine(options, words)) };
  }
  if (!goal) return undefined;
  if (goal.kind === 'connect') {
    const transitions = await catalog.transitions({ campaignId });
    const { route, words } = goal.ends
      ? await pairFindings(catalog, goal.ends)
      : { route: undefined, words: undefined };
    return { transitions, json: { transitions, route }, text: () => words ?? transitionsText(reached, transitions) };
  }
  const states = reached.filter(({ morseIndex }) => morseIndex <= goal.maxIndex);
  const ids = new Set(states.map(({ id }) => id));
  const edges = (await catalog.edges({ campaignId })).filter(({ from }) => ids.has(from));
  return { json: { states, edges }, text: () => edgesText(states, edges) };
}

/** Prints `{ campaign, states }`, and what they add up to. */
export async function reportCampaign(catalog: Catalog, id: string, options: CatalogOptions): Promise<Campaign> {
  const campaign = await catalog.campaign(id);
  const states = await collect((page) => catalog.states({ ...page, campaignId: id }));
  const [coverage, phaseDiagrams] = await Promise.all([catalog.coverage(id), catalog.phaseDiagrams(id)]);
  const searched = await searchFindings(catalog, campaign, states, options);
  const deepened = options.json ? '' : await deepeningText(catalog, campaign, states);
  const found = options.json && workedOut(problemFrom(campaign.problem));
  report(
    options,
    { campaign, states, lowest: campaign.lowest, coverage, phaseDiagrams, ...found, ...searched?.json },
    () => {
      const listing = searched?.text() ?? (phaseDiagrams.length > 0 ? '' : stateTables(states, coverage[0].basins));
      const findings = isSearch(campaign.scope) ? '' : findingsText(coverage, phaseDiagrams, campaign.lowest);
      const words = campaign.status === 'completed' && lookLowerWords(campaign);
      const topRow = [
        !isSearch(campaign.scope) && lowestText(campaign, states),
        words &&
          `To look ${campaign.lowest?.some(({ doubt }) => doubt) ? 'for a lower state' : 'further still'}: ${commandLine(options, words)}`,
      ];
      const summary = [
        describeCampaign(campaign),
        ...adviceFor(campaign, options),
        ...nextSteps(campaign, states, searched?.transitions ?? [], options),
      ].join('\n');
      return [listing, findings, deepened, topRow.filter(Boolean).join('\n'), summary].filter(Boolean).join('\n\n');
    },
  );
  return campaign;
}

async function showProgress(catalog: Catalog, id: string, options: CatalogOptions, signal: AbortSignal): Promise<void> {
  const progress = new Progress();
  let hasHeard = false;
  while (!signal.aborted) {
    try {
      for await (const { campaign, newStates } of catalog.watch(id, signal)) {
        hasHeard = true;
        for (const state of newStates) progress.announce(state, campaign.scope);
        progress.update(campaign);
      }
      return;
    } catch (error) {
      if (!(error instanceof UnavailableError && hasHeard)) throw error;
      // A server comes back at its address and carries on; another command's process does not.
      if (!options.server) {
        throw new UnavailableError(
          `The process that was running the campaign has stopped. To finish it: ${commandLine(options, `resume ${id}`)}`,
        );
      }
      progress.note('Lost the coordinator; waiting for it to come back.');
      await sleep(1000);
    } finally {
      progress.clear();
    }
  }
}

/** Shows progress until the campaign ends or the user interrupts, then reports. */
export async function watchCampaign(
  { catalog, host }: Session,
  id: string,
  options: CatalogOptions,
  signal: AbortSignal,
): Promise<void> {
  await host?.share();
  await showProgress(catalog, id, options, signal);
  if (signal.aborted) await host?.coordinator.scheduler.deactivate(id);
  console.error();
  const { status } = await reportCampaign(catalog, id, options);
  if (status !== 'completed') process.exitCode = 1;
}

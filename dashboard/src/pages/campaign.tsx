import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { type Campaign, finishedRuns, RUN_STATUSES } from '../../../services/model/catalog.ts';
import { duration } from '../../../services/model/describe.ts';
import type { CampaignCharts } from '../../../services/model/overviews.ts';
import { NATS_AWAY } from '../../../services/model/pulse.ts';
import { isSearch, isSweep, searchWords } from '../../../services/model/sweep.ts';
import { seriesColour } from '../../../services/pictures/chart/chart.ts';
import { useAddressValue } from '../address.ts';
import { API, LIVE_MS, pathTo, SLOW_MS, useJson } from '../api.ts';
import { ChartView } from '../charts/chart-view.tsx';
import { ContinuationPanels } from '../charts/continuation.tsx';
import { EnergyHistogram } from '../charts/energy-histogram.tsx';
import { FindsTable } from '../charts/finds-table.tsx';
import { PhaseDiagrams } from '../charts/phase-diagram.tsx';
import { SweptBarriers } from '../charts/swept-barriers.tsx';
import { CampaignGraph } from '../graph/sections.tsx';
import { randomHits } from '../grouping.ts';
import { Badge, CampaignProgress, StatusBadge } from '../parts/badges.tsx';
import { Choice } from '../parts/controls.tsx';
import { CoveragePanel } from '../parts/coverage.tsx';
import { Facts, Heading, Panel, Table } from '../parts/layout.tsx';
import { LowestPanel } from '../parts/lowest.tsx';
import { CommandLine, Loaded } from '../parts/notices.tsx';
import { Pages, pageKey } from '../parts/pager.tsx';
import { ScopeLink } from '../parts/problem-link.tsx';
import { RunTable } from '../parts/run-table.tsx';
import { StateCards } from '../parts/state-cards.tsx';
import { WorkerTable } from '../parts/worker-table.tsx';
import { count, counted, energyName, moment } from '../text.ts';

const CHART_MS = 2000;

/** Says why the panels below count fewer. */
function describeCounts(states: CampaignCharts['states']): string {
  const stable = states.filter(({ stability }) => stability !== 'saddle').length;
  const reached = states.filter((state) => randomHits(state) > 0).length;
  return [
    stable < states.length && `Its states include ${counted(states.length - stable, 'saddle')}.`,
    reached > 0 &&
      reached < states.length &&
      `Random starts ended on ${counted(reached, 'state')}, and coverage counts only those.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function Progress({ campaign, charts }: { campaign: Campaign; charts?: CampaignCharts }): ReactNode {
  const { id, runs, status, active, secondsLeft, scope } = campaign;
  const canResume = status === 'cancelled' || (status === 'running' && !active);
  return (
    <>
      <CampaignProgress campaign={campaign} />
      {campaign.waitingReason && campaign.waitingReason !== NATS_AWAY && (
        <p className="warning">{campaign.waitingReason}</p>
      )}
      <Facts
        tiles
        of={{
          'Runs ended': `${count(finishedRuns(runs))} of ${count(runs.total)}`,
          'Distinct states': count(campaign.stateCount),
          Unconverged: count(runs.unconverged),
          Failed: count(runs.failed),
          'Time left': active && (secondsLeft === undefined ? '–' : duration(secondsLeft)),
          'Time in runs': charts && duration(charts.seconds),
        }}
      />
      {charts && <p className="note">{describeCounts(charts.states)}</p>}
      {campaign.isCapped && (
        <Panel title="To go on until its stopping rule is met">
          <CommandLine words={`extend ${id} --until-unseen ${scope.untilUnseen}`} />
        </Panel>
      )}
      {canResume && (
        <Panel title="To finish it">
          <CommandLine words={`resume ${id}`} />
        </Panel>
      )}
    </>
  );
}

function Discovery({ states, finished }: { states: CampaignCharts['states']; finished: number }): ReactNode {
  const arrivals = states.map(({ firstRun }) => firstRun + 1).sort((a, b) => a - b);
  const found = new Map([0, ...arrivals].map((runs, known) => [runs, known]));
  found.set(Math.max(1, finished, arrivals.at(-1) ?? 0), arrivals.length);
  return (
    <ChartView
      chart={{
        ...{
          title: 'Distinct states against runs',
          x: { title: 'runs', isCount: true },
          y: { title: 'states', isCount: true },
        },
        series: [
          {
            label: 'states',
            colour: seriesColour(0),
            line: 'stepped',
            points: Array.from(found, ([x, y]) => ({ x, y })),
          },
        ],
      }}
    />
  );
}

function Findings({ campaign, charts }: { campaign: Campaign; charts: CampaignCharts }): ReactNode {
  const { states, failures } = charts;
  const unfinished = campaign.runs.failed + campaign.runs.unconverged;
  const { scope } = campaign;
  const hasStarts = states.length > 0 && !isSearch(scope);
  return (
    <>
      {hasStarts && <LowestPanel campaign={campaign} states={states} />}
      {hasStarts && isSweep(scope) && <PhaseDiagrams campaign={campaign} />}
      {scope.following && <ContinuationPanels campaign={campaign} />}
      {scope.goal && isSweep(scope) && <SweptBarriers campaign={campaign} />}
      {scope.goal && <CampaignGraph campaign={campaign} />}
      {hasStarts && !isSweep(scope) && (
        <>
          <div className="columns">
            <Panel title="Distinct states against runs">
              <Discovery states={states} finished={finishedRuns(campaign.runs)} />
            </Panel>
            <Panel title={`${scope.goal ? 'Random starts' : 'Runs'} by final ${energyName(campaign.problem)}`}>
              <EnergyHistogram
                quantity={energyName(campaign.problem)}
                states={scope.goal ? states.map((each) => ({ ...each, hits: randomHits(each) })) : states}
              />
            </Panel>
          </div>
          <StateCards problem={campaign.problem} problemId={campaign.problemId} shown={states} all={states} />
          <CoveragePanel campaign={campaign} states={states} />
          <Panel title="Which feature map found what">
            <FindsTable {...charts} />
          </Panel>
        </>
      )}
      {hasStarts && isSweep(scope) && <CoveragePanel campaign={campaign} states={states} />}
      {failures.length > 0 && (
        <Panel
          title={isSearch(scope) ? 'Searches that reached no state' : 'Failures'}
          note={unfinished > failures.length ? `The first ${failures.length} of ${count(unfinished)}.` : undefined}
        >
          <Pages name="failures" items={failures} size={10} noun="runs">
            {(page) => (
              <Table
                rows={page}
                columns={[
                  ['Run', ({ id, index }) => <Link href={`/runs/${id}`}>Run {index}</Link>],
                  ['Status', ({ status }) => <Badge kind={status} />],
                  ['Reason', ({ reason }) => <span className="wraps">{reason}</span>],
                ]}
              />
            )}
          </Pages>
        </Panel>
      )}
    </>
  );
}

function Details({ campaign }: { campaign: Campaign }): ReactNode {
  const { id, name, active, seed, scope, createdAt, version } = campaign;
  const sourceId = scope.goal?.sourceCampaignId;
  const [status, setStatus] = useAddressValue('status', '', pageKey('runs'));
  const charts = useJson<CampaignCharts>(`/campaigns/${id}/charts`, () => active && CHART_MS);
  return (
    <>
      <Heading
        title={name || `Campaign ${id}`}
        above={
          <>
            <ScopeLink campaign={campaign} /> · {id} · seed {seed} · {moment(createdAt)}
            {version && ` · Ritzscape ${version}`}
          </>
        }
      >
        <StatusBadge campaign={campaign} />
        <Link className="button" href={`/?campaign=${id}`}>
          Its states in the catalog
        </Link>
        {sourceId && (
          <Link className="button" href={`/campaigns/${sourceId}`}>
            The campaign it searched
          </Link>
        )}
        {!isSearch(scope) && (
          <a className="button" href={`${API}/campaigns/${id}/file`} download={`${id}.json`}>
            {scope.runsEach > 0 ? 'Campaign file' : 'A file to explore its problem'}
          </a>
        )}
      </Heading>
      {isSearch(scope) && <CommandLine words={searchWords(scope, seed)} />}
      <Progress campaign={campaign} charts={charts.data} />
      <Loaded query={charts}>{(data) => <Findings campaign={campaign} charts={data} />}</Loaded>
      {active && (
        <Panel title="Workers">
          <WorkerTable />
        </Panel>
      )}
      <Panel title="Runs">
        <Choice label="Status" value={status} onChange={setStatus} options={[['', 'all'], ...RUN_STATUSES]} />
        <RunTable campaign={campaign} query={{ campaignId: id, status }} refreshMs={active ? CHART_MS : undefined} />
      </Panel>
    </>
  );
}

export function CampaignPage({ id }: { id: string }): ReactNode {
  const query = useJson<{ campaign: Campaign }>(pathTo`/campaigns/${id}`, (data) =>
    data?.campaign.active ? LIVE_MS : SLOW_MS,
  );
  return <Loaded query={query}>{({ campaign }) => <Details campaign={campaign} />}</Loaded>;
}

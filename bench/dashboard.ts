import type { Campaign, State } from '../services/model/catalog.ts';
import { cliJson } from '../test/support/processes.ts';
import { startPostgres, startServer } from '../test/support/servers.ts';
import { median, rounded } from './support.ts';

const RUNS = 100_000;
const STATES = 1000;
const REPEATS = 9;

/** Copies one real run and its state many times over. Half of the runs end on the first state. */
const INFLATE = `
  create temp table model_state as select * from states;
  create temp table model_run as select * from runs;
  insert into states (id, problem_id, energy, morphology, stability, shape, variant, summary, certificate, found_by)
    select 's-' || n, problem_id, energy * (1 + n / 1000.0), morphology, stability, 'shape ' || n % 40, 1 + n / 40,
      summary, certificate, found_by
    from model_state, generate_series(1, ${STATES - 1}) n;
  insert into runs
    select copy.* from model_run, generate_series(1, ${RUNS - 1}) n, jsonb_populate_record(null::runs, to_jsonb(model_run) || jsonb_build_object(
      'index', n, 'features', 'map ' || n % 3, 'state_id', case when n % 2 = 0 then state_id else 's-' || 1 + n / 2 % ${STATES - 1} end)) copy;
  delete from campaign_states;
  insert into campaign_states (campaign_id, state_id, hits, visits, first_run)
    select campaign_id, state_id, count(*), 0, min(index) from runs group by 1, 2;
  update campaigns set total = ${RUNS}, converged = ${RUNS};
  analyze`;

/** Every list and chart request of the dashboard, on a large catalog in Postgres. */
export async function benchDashboard(): Promise<object[]> {
  const postgres = await startPostgres();
  const url = await postgres.newDatabase();
  const { grpc, http } = await startServer(['--database-url', url]);
  const { campaign, states } = await cliJson<{ campaign: Campaign; states: State[] }>(
    `explore --preset paper-2d --runs 1 --seed 1 --server ${grpc}`,
  );
  await postgres.query(url, INFLATE);

  const lastPage = Buffer.from(`1 ${RUNS - 20} ${campaign.id}`).toString('base64url');
  const routes = [
    ...['/gallery', '/gallery?campaignId=CAMPAIGN', '/problems', '/campaigns', '/workers', '/states?pageSize=1000'],
    ...['/problems/PROBLEM', '/gallery?problemId=PROBLEM', '/campaigns?problemId=PROBLEM'],
    ...['/campaigns/CAMPAIGN', '/campaigns/CAMPAIGN/charts', '/states/STATE', '/states/STATE/provenance'],
    ...[
      '/runs?campaignId=CAMPAIGN',
      '/runs?campaignId=CAMPAIGN&pageToken=LAST',
      '/runs?campaignId=CAMPAIGN&status=failed',
      '/runs?stateId=STATE',
    ],
  ];
  const rows: object[] = [];
  for (const route of routes) {
    const path = route
      .replace('CAMPAIGN', campaign.id)
      .replace('PROBLEM', campaign.problemId)
      .replace('STATE', states[0].id)
      .replace('LAST', lastPage);
    const times: number[] = [];
    let bytes = 0;
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const started = performance.now();
      const response = await fetch(`${http}/api/v1${path}`);
      if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
      bytes = (await response.arrayBuffer()).byteLength;
      times.push(performance.now() - started);
    }
    rows.push({
      route,
      'median ms': rounded(median(times)),
      'slowest ms': rounded(Math.max(...times)),
      kB: rounded(bytes / 1000),
    });
  }
  return rows;
}

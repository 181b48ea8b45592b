import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { RitzscapeClient } from '../../services/index.ts';
import { messageOf } from '../../services/model/errors.ts';
import { scratchFolder } from '../../test/support/processes.ts';
import { startServer } from '../../test/support/servers.ts';
import { Cluster } from './cluster.ts';
import { differences } from './compare.ts';
import { eventually, within } from './patience.ts';
import { type Fault, planStorms, SERVICES, WORKERS } from './plan.ts';
import { type Outcome, Workload } from './workload.ts';

/** Runs that must finish after one storm before the next begins. */
const RUNS_BETWEEN_STORMS = 3;
/** Runs kept pending, or twice the most that a storm has seen finish, so that no fault finds the cluster idle. */
const MIN_BACKLOG = 40;

export interface Storm {
  faults: Fault[];
  /** From its first fault to the next storm's. */
  runsFinished: number;
  /** Still owed when it had passed. */
  runsPending: number;
  /** From the end of its last fault until runs were finishing again. */
  recoverySeconds: number;
}

export interface ChaosReport {
  /** Those that the cluster came through. */
  storms: Storm[];
  /** Of processes that were not told to end. */
  ownExits: Record<string, number>;
  outcome?: Outcome;
  /** Empty if all went well. */
  problems: string[];
  /** Removed unless there are problems. */
  logFolder: string;
}

export interface ChaosOptions {
  seed: number;
  faults: number;
  signal?: AbortSignal;
  onStorm?: (storm: Storm) => void;
}

async function inflictAll(cluster: Cluster, faults: readonly Fault[], logFolder: string): Promise<void> {
  const inflict = async (fault: Fault): Promise<void> => {
    await sleep(fault.atMs);
    const name = `${fault.kind} ${fault.target}`;
    appendFileSync(join(logFolder, 'faults.log'), `${new Date().toISOString()} ${name}, ${fault.lastsMs} ms\n`);
    await within(cluster.inflict(fault), `a process to end after "${name}"`);
  };
  await Promise.all(faults.map(inflict));
}

async function disturb(
  cluster: Cluster,
  [client, calmClient]: RitzscapeClient[],
  { seed, faults, onStorm }: ChaosOptions,
  report: ChaosReport,
): Promise<void> {
  await cluster.joined();
  const work = await Workload.launch(client, seed, MIN_BACKLOG);
  const calmWork = await Workload.launch(calmClient, seed, MIN_BACKLOG);
  const reach = (runs: number): Promise<number> =>
    eventually(() => work.finished().then((now) => now >= runs && now), `${runs} runs to have finished`);
  let finished = await reach(RUNS_BETWEEN_STORMS);
  let backlog = MIN_BACKLOG;
  for (const planned of planStorms(seed, faults)) {
    const total = await work.growTo(finished + backlog);
    await calmWork.growTo(total);
    await inflictAll(cluster, planned, report.logFolder);
    const passedAt = performance.now();
    const afterwards = await reach(finished);
    const now = await reach(Math.min(total, afterwards + RUNS_BETWEEN_STORMS));
    const recoverySeconds = (performance.now() - passedAt) / 1000;
    const storm = { faults: planned, runsFinished: now - finished, runsPending: total - afterwards, recoverySeconds };
    backlog = Math.max(backlog, 2 * storm.runsFinished);
    finished = now;
    report.storms.push(storm);
    onStorm?.(storm);
  }
  report.outcome = await work.outcome();
  // One worker can finish the campaign while the other hangs.
  await eventually(async () => (await client.workers()).items.length === WORKERS.length, 'each worker to be listed');
  await calmWork.growTo(report.outcome.campaign.runs.total);
  report.problems.push(...differences(report.outcome, await calmWork.outcome()));
}

/** The undisturbed campaign runs alongside, in an embedded catalog, since the cluster spends much of its time waiting. */
export async function runChaos(options: ChaosOptions): Promise<ChaosReport> {
  const logFolder = mkdtempSync(join(tmpdir(), 'ritzscape-chaos-'));
  const report: ChaosReport = { storms: [], ownExits: {}, problems: [], logFolder };
  const interrupted = new Promise<never>((_, reject) =>
    options.signal?.addEventListener('abort', () => reject(new Error('Interrupted.'))),
  );
  interrupted.catch(() => {});
  const [calm, cluster] = await Promise.all([
    startServer(['--data', scratchFolder(), '--threads', '1']),
    Cluster.start(logFolder),
  ]);
  const clients = [cluster.grpcAddress, calm.grpc].map((address) => new RitzscapeClient({ address }));
  await Promise.race([disturb(cluster, clients, options, report), interrupted]).catch((error) =>
    report.problems.push(messageOf(error)),
  );
  for (const client of clients) client.close();
  await Promise.all([cluster.close(), calm.stop('SIGKILL')]);
  for (const name of SERVICES) report.ownExits[name] = cluster.services[name].ownExits;
  if (report.problems.length === 0) rmSync(logFolder, { recursive: true });
  else {
    writeFileSync(join(logFolder, 'undisturbed.log'), calm.stderr);
    writeFileSync(join(logFolder, 'problems.log'), `${report.problems.join('\n')}\n`);
  }
  return report;
}

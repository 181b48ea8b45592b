import { setTimeout as sleep } from 'node:timers/promises';
import type { CampaignInput } from '../services/index.ts';
import { type Build, builds } from './builds.ts';
import type * as Replay from './replay.ts';
import { between, logged, type Rig, withRig } from './rig.ts';
import { inTurn, rounded } from './support.ts';

const [WORKERS, SLOTS] = [100, 10];
const BUSY = 0.9;
/** A burst does not count: the slots must stay that busy, on average, for this many more seconds. */
const HOLDING_SECONDS = 10;
const MEASURING_MS = 20_000;

interface Landscape {
  name: string;
  input: CampaignInput;
  isAlwaysNew: boolean;
  /** How long to wait for the slots to be busy. */
  patienceSeconds: number;
}

const LANDSCAPES: Landscape[] = [
  { name: 'zoo', input: { preset: 'zoo' }, isAlwaysNew: false, patienceSeconds: 180 },
  { name: 'all-new', input: { preset: 'ohta-kawasaki' }, isAlwaysNew: true, patienceSeconds: 30 },
];

/** From asking for the campaign to the end of the first second in which the slots are busy, and stay so. */
async function secondsUntilBusy({ fleet, launchedAt }: Rig, patienceSeconds: number): Promise<number | undefined> {
  const marks: { at: number; busy: number }[] = [];
  const isBusy = (from: number, to: number): boolean =>
    marks[to].busy - marks[from].busy >= BUSY * WORKERS * SLOTS * (marks[to].at - marks[from].at);
  const perSecond = 4;
  for (; ; await sleep(1000 / perSecond)) {
    const last = marks.push({ at: performance.now() / 1000 - launchedAt, busy: fleet.busySeconds() }) - 1;
    const end = last - perSecond * HOLDING_SECONDS;
    if (end >= perSecond && isBusy(end - perSecond, end) && isBusy(end, last)) return marks[end].at;
    if (marks[last].at > patienceSeconds) return undefined;
  }
}

/** Each build replays its own runs on its own workers, since two releases may not speak one protocol. */
async function measure(build: Build, { name, input, isAlwaysNew, patienceSeconds }: Landscape): Promise<object> {
  const { record, startFleet } = await build.load<typeof Replay>('bench/replay.js');
  const recordings = await record(input, 12);
  return withRig(
    build,
    { ...input, runs: 300_000 },
    (url) => startFleet(url, { recordings, sleeps: true, isAlwaysNew }, WORKERS, SLOTS),
    async (rig) => {
      const untilBusy = await secondsUntilBusy(rig, patienceSeconds);
      const before = await rig.sample();
      await sleep(MEASURING_MS);
      const after = await rig.sample();
      const seconds = after.seconds - before.seconds;
      return logged({
        landscape: name,
        build: build.name,
        's to 90% busy': untilBusy === undefined ? `over ${patienceSeconds}` : rounded(untilBusy),
        'then busy %': rounded((100 * (after.busy - before.busy)) / seconds / (WORKERS * SLOTS)),
        'states a second': rounded((after.states - before.states) / seconds),
        ...between(before, after),
        MB: rig.megabytes(),
      });
    },
  );
}

/** A thousand slots on a hundred connections, whose runs sleep for their recorded time. BENCH_LANDSCAPE picks one. */
export function benchCluster(): Promise<object[]> {
  const landscapes = LANDSCAPES.filter(({ name }) => name === (process.env.BENCH_LANDSCAPE ?? name));
  if (landscapes.length === 0) throw new Error(`BENCH_LANDSCAPE is one of: ${LANDSCAPES.map(({ name }) => name)}.`);
  const cases = landscapes.flatMap((landscape) => builds().map((build) => ({ build, landscape })));
  return inTurn(cases.length, (at) => measure(cases[at].build, cases[at].landscape));
}

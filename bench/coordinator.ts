import { setTimeout as sleep } from 'node:timers/promises';
import { THIS_BUILD } from './builds.ts';
import { record, type Script, startFleet } from './replay.ts';
import { between, logged, type Rig, type Sample, withRig } from './rig.ts';
import { inTurn } from './support.ts';

const MOST_RUNS = 1_000_000;

async function reach({ sample }: Rig, runs: number): Promise<Sample> {
  for (;;) {
    const now = await sample();
    if (now.runs >= runs) return now;
    await sleep(now.runs < 10_000 ? 100 : 500);
  }
}

/** Each run is answered at once. CPU time and bytes are for one run. BENCH_RUNS shortens it. */
export async function benchCoordinator(): Promise<object[]> {
  const last = Number(process.env.BENCH_RUNS ?? MOST_RUNS);
  const marks = [1000, 10_000, 100_000, 500_000].filter((mark) => mark < last).concat(last);
  const tables = await inTurn(2, async (which) => {
    const preset = ['paper-2d', 'zoo'][which];
    const script: Script = { recordings: await record({ preset }, 12), sleeps: false };
    return withRig(
      THIS_BUILD,
      { preset, runs: last },
      (url) => startFleet(url, script, 8, 32),
      async (rig) => {
        let before = await reach(rig, marks[0]);
        return inTurn(marks.length - 1, async (at) => {
          const [from, to] = [before, await reach(rig, marks[at + 1])];
          before = to;
          return logged({ preset, runs: `${from.runs} to ${to.runs}`, ...between(from, to), MB: rig.megabytes() });
        });
      },
    );
  });
  return tables.flat();
}

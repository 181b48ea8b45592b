import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeNpy } from '../services/formats/npy.ts';
import { fromReduced, toReduced } from '../services/functional/reduced.ts';
import type { Campaign, CampaignInput, RitzscapeClient } from '../services/index.ts';
import { alignedEnd } from '../services/landscape/saddles/between.ts';
import { boxOf } from '../services/model/problem-json.ts';
import { scratchFolder } from '../test/support/processes.ts';
import { withServer } from './server.ts';
import { inTurn, peer, rounded, secondsOf } from './support.ts';

/** In each, the lowest minimizer is joined to the lowest of another morphology, or else to the next. */
const PROBLEMS = [
  { epsilon: 0.03, sigma: 0, mass: 0.25, lengths: [1.2, 1] },
  { epsilon: 0.3, sigma: 1, mass: 0.2, lengths: [11, 9.5] },
  { epsilon: 0.3, sigma: 1, mass: 0, lengths: [12, 9] },
  { epsilon: 0.35, sigma: 0.8, mass: 0.15, lengths: [12.5, 11] },
  { epsilon: 0.25, sigma: 1.2, mass: 0.28, lengths: [9.5, 8] },
];

async function ended(client: RitzscapeClient, launching: Promise<Campaign>): Promise<string> {
  const { id } = await launching;
  for await (const _ of client.watch(id));
  return id;
}

/** The barrier that `connect` gives between two states, beside the lowest of four converged strings. */
export function benchBarriers(): Promise<object[]> {
  return withServer(1, (client) =>
    inTurn(PROBLEMS.length, async (at) => {
      const { epsilon, sigma, mass, lengths } = PROBLEMS[at];
      const input: CampaignInput = { ...PROBLEMS[at], functional: 'ohta-kawasaki', runs: 24, seed: 1 };
      const { items } = await client.states({
        campaignId: await ended(client, client.launch(input)),
        stability: 'minimizer',
      });
      const [first, second = items[1]] = [items[0], items.find(({ morphology }) => morphology !== items[0].morphology)];
      const seconds = await secondsOf(() => ended(client, client.connect(first.id, { toId: second.id })));
      const { barrier, transitions } = await client.route(first.id, second.id);

      const problem = boxOf(first);
      const [one, other] = await Promise.all(
        [first, second].map(async ({ id }) => toReduced(problem, await client.field(id, first.grid))),
      );
      const files = [one, alignedEnd(problem, one, other, 0)].map((end, side) => {
        const file = join(scratchFolder(), `${side}.npy`);
        writeFileSync(file, encodeNpy(fromReduced(problem, end)));
        return file;
      });
      const string = await peer<{ seconds: number; barriers: number[] }>(
        'numpy_barrier.py',
        epsilon,
        sigma,
        ...lengths,
        ...files,
      );
      return {
        problem: `ε ${epsilon}, σ ${sigma}, mass ${mass}, ${lengths.join('×')}`,
        ...{
          ends: `${first.name}; ${second.name}`,
          barrier: barrier.toPrecision(6),
          steps: transitions.length,
          seconds: rounded(seconds),
        },
        ...{ 'best string': Math.min(...string.barriers).toPrecision(6), 'its seconds': rounded(string.seconds) },
      };
    }),
  );
}

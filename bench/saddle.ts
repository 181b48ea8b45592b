import { join } from 'node:path';
import { packageRoot } from '../services/model/package.ts';
import { scratchFolder } from '../test/support/processes.ts';
import { inTurn, peer, rounded, runJson } from './support.ts';

const CASES = [
  {
    name: '2D: stripe to droplet',
    input: { dim: 2, epsilon: 0.02, mass: 0.3 },
    energies: [0.0377123617, 0.039260182],
    saddle: 0.04242110539,
  },
  {
    name: 'zoo: tube to droplet',
    input: { dim: 3, epsilon: 0.02, mass: 0.4 },
    energies: [0.03628491, 0.04018102],
    saddle: 0.04032141,
  },
];

/** When the peer's string gives way to Newton's method: once it has converged, or as early as ours does. */
const SETTLED = [1e-4, 0.03];

interface Found {
  seconds: number;
  energy: number | null;
}

/** The time from two aligned minimizers to the saddle between them, on one core. */
export function benchSaddle(): Promise<object[]> {
  return inTurn(CASES.length, async (at) => {
    const { name, input, energies, saddle } = CASES[at];
    const folder = scratchFolder();
    const script = join(packageRoot, 'dist/bench/saddle-search.js');
    const own = await runJson<Found & { tolerance: number }>(
      process.execPath,
      script,
      JSON.stringify({ input, energies, folder }),
    );
    const ends = [0, 1].map((side) => join(folder, `${side}.npy`));
    const [converged, early] = await inTurn(SETTLED.length, (rule) =>
      peer<Found>('scipy_string.py', input.epsilon, own.tolerance, ...ends, SETTLED[rule]),
    );
    for (const { energy } of [own, converged, early])
      if (!(Math.abs(Number(energy) / saddle - 1) < 2e-5))
        throw new Error(`${name}: a search ended at ${energy}, and not at ${saddle}.`);
    return {
      saddle: name,
      seconds: rounded(own.seconds),
      ...{ 'SciPy, string converged': rounded(converged.seconds), ratio: rounded(converged.seconds / own.seconds) },
      ...{ 'SciPy, early Newton': rounded(early.seconds), 'its ratio': rounded(early.seconds / own.seconds) },
    };
  });
}

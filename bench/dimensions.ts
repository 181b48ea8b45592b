import { join } from 'node:path';
import { packageRoot } from '../services/model/package.ts';
import { inTurn, rounded, runJson } from './support.ts';

const PROBLEM = { epsilon: 0.02, mass: 0.8 };
/** Of the ball on 1 to 5 axes. The first two are from a grid twice as fine, and the others from a radial solve, good to 1e-4. */
const BALLS = [0.037508411575, 0.0201980843718, 0.0183107, 0.0182814, 0.0187429];

interface Result {
  seconds: number;
  energy: number;
  energyError?: number;
}

/** One run, from a start near the ball to its energy, on one core. Beyond five dimensions, no larger ball fits. */
export function benchDimensions(): Promise<object[]> {
  const script = join(packageRoot, 'dist/bench/dimension-run.js');
  return inTurn(8, async (at) => {
    const [dim, axes] = [at + 1, Math.min(at + 1, BALLS.length)];
    const run = (how: string): Promise<Result> =>
      runJson(process.execPath, script, JSON.stringify({ ...PROBLEM, dim }), axes, how);
    const errorOf = ({ energy }: Result): string => (energy / BALLS[axes - 1] - 1).toExponential(0);
    const grid = dim <= 4 ? await run('grid') : undefined;
    const network = await run('network');
    const row = {
      ...{ dim, 'ball on': axes, 'grid, seconds': grid && rounded(grid.seconds), 'its error': grid && errorOf(grid) },
      ...{ 'network, seconds': rounded(network.seconds), error: errorOf(network) },
      'standard error': (Number(network.energyError) / network.energy).toExponential(0),
    };
    console.error(row);
    return row;
  });
}

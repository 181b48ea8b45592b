// Near melting, a crystal and its liquid have different means, so at a mean between theirs they share the box.

import { reduce } from '../../functional/reduced.ts';
import { wellCurvature } from '../../functional/well.ts';
import { type Problem, periodsOf, wallsOf } from '../../model/problem.ts';
import { fittingWaves, triples } from './box-waves.ts';
import type { Family, Sketch } from './family.ts';
import { type Nucleus, nucleiIn, nucleusSketch } from './nuclei.ts';
import { bestWave, HEXAGONS } from './spacing.ts';
import { waveSketch } from './wave-sketch.ts';

/** A patch and its liquid need this many leading waves along one axis. */
const LEAST_WAVES = 5;
/** Where the leading wave grows faster than this from the uniform state, all the box freezes. */
const FASTEST_GROWTH = 0.3;
/** An edge sticks at each row of the lattice, so the patch's share of the box is tried in this many steps. */
const SHARES = 12;
const LATTICES = 4;

/** Whether long waves cost no more than shorter ones. A nonlocal term forbids them, and so keeps the mean even. */
function letsMeanVary(problem: Problem, wave: number): boolean {
  const { symbol } = reduce(problem);
  return symbol((wave / 100) ** 2) <= 2 * symbol((wave / 10) ** 2);
}

/** Regular lattices that fit along a slab, nearest to the wanted wave first. Across it, any spacing will do. */
function alongSlab(problem: Problem, wave: number, across: number): number[][][] {
  const step = (2 * Math.PI) / periodsOf(problem)[1 - across];
  const found: { waves: number[][]; strain: number }[] = [];
  for (let first = 1; first <= wave / step + 1; first++) {
    for (let second = 0; second <= first; second++) {
      if (wallsOf(problem)?.[1 - across] && second !== 0 && second !== first) continue;
      const along = [first, second, -first - second].map((count) => count * step);
      const waves = along.map((each, at) =>
        [each, each].with(across, (along[(at + 1) % 3] - along[(at + 2) % 3]) / Math.sqrt(3)),
      );
      found.push({ waves, strain: Math.abs(Math.log(Math.hypot(...waves[0]) / wave)) });
    }
  }
  return found.sort((a, b) => a.strain - b.strain).map(({ waves }) => waves);
}

function latticesFor(problem: Problem, wave: number, { axes, sign }: Nucleus): number[][][] {
  if (axes.length === 1) return alongSlab(problem, wave, axes[0]).slice(0, LATTICES);
  // An island need not fit at all, and the lattice around a lake must fit the box.
  return sign > 0
    ? [HEXAGONS.map((unit) => unit.map((each) => each * wave))]
    : fittingWaves(problem, triples, wave, LATTICES);
}

/** The lattice where the outline is in its high phase, and elsewhere the mean. */
function within(problem: Problem, outline: Sketch, lattice: Sketch): Sketch {
  const { mass } = reduce(problem);
  return {
    draw(shape) {
      const inside = outline.draw(shape);
      return lattice.draw(shape).map((value, at) => mass + ((1 + inside[at]) / 2) * (value - mass));
    },
  };
}

export const patches: Family = {
  glance: 25,
  propose(problem) {
    const { symbol, well, mass, wave } = reduce(problem);
    if (!wave || problem.domain.cell || problem.domain.dim !== 2 || !letsMeanVary(problem, wave)) return [];
    const growth = -symbol(wave ** 2) - wellCurvature(well, mass);
    const isRoomy = wave * Math.max(...periodsOf(problem)) >= 2 * Math.PI * LEAST_WAVES;
    return isRoomy && growth < FASTEST_GROWTH ? [{ guess: { kind: 'patch', rank: 0 }, promise: 0.6 }] : [];
  },
  async sketches(problem) {
    const wave = await bestWave(problem, HEXAGONS);
    return Array.from({ length: SHARES }, (_, step) => (2 * step + 1) / SHARES - 1).flatMap((mean) => {
      const [outline] = nucleiIn(problem, mean);
      const centre = problem.domain.lengths.map((length, axis) =>
        outline.axes.includes(axis) && !outline.onWalls.includes(axis) ? length / 2 : 0,
      );
      return latticesFor(problem, wave, outline).map((waves) =>
        within(problem, nucleusSketch(problem, outline, mean), waveSketch(problem, waves, centre)),
      );
    });
  },
};

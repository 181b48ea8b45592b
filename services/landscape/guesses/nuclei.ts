// One domain of a phase in the other. It is round along some axes, and spans the box along the rest.

import { uniformDensity } from '../../energy/uniform.ts';
import { reduce } from '../../functional/reduced.ts';
import { AXIS_NAMES, type Problem, periodsOf, product, wallsOf } from '../../model/problem.ts';
import { pick } from '../../model/section.ts';
import { facesNamed } from '../../model/walls.ts';
import type { Family, Sketch } from './family.ts';
import { separated } from './phases.ts';
import { distancesFrom } from './places.ts';

/** Of unit radius, in 0 to 4 dimensions. */
const BALL_VOLUMES = [1, 2, Math.PI, (4 * Math.PI) / 3, Math.PI ** 2 / 2];
/** Of a tanh interface, for each unit of its width. */
const TENSION = (2 * Math.SQRT2) / 3;
/** Area is the whole energy only of thin interfaces, so a shape gets a run with up to this many times the least. */
const AREA_SLACK = 1.5;
/** A droplet evaporates once its interface costs about 1.3 times the uniform state. This leaves room for other wells. */
const HOPELESS = 3;
/** A box longer than this many leading waves breaks a nucleus up. */
const MOST_WAVES = 2;
const MOST_SKETCHES = 6;

export interface Nucleus {
  /** Those that it is round along, and of them, those on whose wall its centre lies. */
  axes: number[];
  onWalls: number[];
  /** Of those again, the ones where that is the high wall. */
  onHigh: number[];
  /** The phase inside. */
  sign: number;
  /** Of a sharp interface, for each unit of the box's volume. */
  area: number;
}

function subsetsOf(items: readonly number[]): number[][] {
  return Array.from({ length: 2 ** items.length }, (_, bits) => items.filter((_, at) => (bits >> at) & 1));
}

export function shapeOf({ axes }: Nucleus, dim: number): string {
  return axes.length === 1 ? 'slab' : ['ball', 'tube', 'plate'][dim - axes.length];
}

/** All that fit, least area first. Of those that differ only by a symmetry, or as a slab's two sides do, one is kept. */
export function nucleiIn(problem: Problem, mean: number = reduce(problem).mass): Nucleus[] {
  const { lengths, walls } = problem.domain;
  const hasUnlikeWalls = (axis: number): boolean =>
    new Set(facesNamed(AXIS_NAMES[axis]).map((face) => JSON.stringify(walls?.[face]))).size > 1;
  const found = new Map<string, Nucleus>();
  for (const axes of subsetsOf([...lengths.keys()]).slice(1)) {
    for (const onWalls of subsetsOf(axes.filter((axis) => wallsOf(problem)?.[axis]))) {
      for (const sign of [1, -1]) {
        const share = (1 + sign * mean) / 2;
        const whole = share * product(pick(lengths, axes)) * 2 ** onWalls.length;
        const radius = (whole / BALL_VOLUMES[axes.length]) ** (1 / axes.length);
        const fits = axes.every((axis) => radius < lengths[axis] / (onWalls.includes(axis) ? 1 : 2));
        const area = (axes.length * share) / radius;
        const key = `${reduce(problem).hasSections ? axes.length : axes.join()}/${area.toPrecision(9)}`;
        for (const onHigh of share > 0 && fits ? subsetsOf(onWalls.filter(hasUnlikeWalls)) : []) {
          // A film on the high wall is one of the other phase on the low wall.
          const isFilm = axes.length === 1 && onWalls.length === 1;
          const place = walls ? `${key}/${onWalls}/${isFilm ? onHigh.length > 0 === sign > 0 : onHigh}` : key;
          if (!found.has(place)) found.set(place, { axes, onWalls, onHigh, sign, area });
        }
      }
    }
  }
  return [...found.values()].sort((a, b) => a.area - b.area);
}

/** `shift` moves it from the middle, in sides of the box. */
export function nucleusSketch(
  problem: Problem,
  { axes, onWalls, onHigh, sign }: Nucleus,
  mean?: number,
  shift: readonly number[] = [],
): Sketch {
  const centre = problem.domain.lengths.map((_, axis) =>
    onWalls.includes(axis) ? Number(onHigh.includes(axis)) : 0.5 + (shift[axis] ?? 0),
  );
  return {
    axes,
    draw(shape) {
      const depth = distancesFrom(problem, centre, axes, shape).map((distance) => -sign * distance);
      return separated(problem, depth, mean);
    },
  };
}

export function holdsOneDomain(problem: Problem): boolean {
  const { wave = 0, general } = reduce(problem);
  if (problem.domain.cell || (general?.hasOnePhase && !wave)) return false;
  return wave * Math.max(...periodsOf(problem)) <= 2 * Math.PI * MOST_WAVES;
}

export const nuclei: Family = {
  propose(problem) {
    const { width } = reduce(problem);
    if (!holdsOneDomain(problem)) return [];
    const all = nucleiIn(problem).filter(({ area }) => TENSION * width * area <= HOPELESS * uniformDensity(problem));
    const shapes = all.map((nucleus) => shapeOf(nucleus, problem.domain.dim));
    return all.flatMap(({ area }, at) =>
      shapes.indexOf(shapes[at]) === at && area <= AREA_SLACK * all[0].area
        ? [{ guess: { kind: 'nucleus' as const, shape: shapes[at], rank: 0 }, promise: 0.9 * (all[0].area / area) }]
        : [],
    );
  },
  sketches: (problem, { shape }) =>
    nucleiIn(problem)
      .filter((nucleus) => shapeOf(nucleus, problem.domain.dim) === shape)
      .slice(0, MOST_SKETCHES)
      .map((nucleus) => nucleusSketch(problem, nucleus)),
};

// The nuclei of a formula: of any two phases that can make up the means, and each way round that the energy tells apart.

import { hasMass, type Mixture, pairsOf } from '../../functional/mixtures.ts';
import { reduce } from '../../functional/reduced.ts';
import { AXIS_NAMES, type Problem } from '../../model/problem.ts';
import type { Family, Sketch } from './family.ts';
import { holdsOneDomain, type Nucleus, nucleiIn, nucleusSketch, shapeOf } from './nuclei.ts';
import { lifted } from './painting.ts';
import { shiftsOf } from './places.ts';

/** A tension may depend on the direction and the place, so more area than the least rules out little. */
const AREA_SLACK = { lesser: 2.5, greater: 1.35 };
const PLACES = 5;
/** Each further nucleus of one shape keeps this share of the promise. */
const FALL = 0.6;
const MOST_OF_A_SHAPE = 6;

interface Candidate {
  name: string;
  nucleus: Nucleus;
  pair: Mixture;
}

function nameOf(problem: Problem, nucleus: Nucleus): string {
  const { dim } = problem.domain;
  const shape = shapeOf(nucleus, dim);
  if (reduce(problem).hasSections || nucleus.axes.length === dim) return shape;
  return `${shape} across ${nucleus.axes.map((axis) => AXIS_NAMES[axis]).join(' and ')}`;
}

function meanOf({ shares }: Mixture): number {
  return shares[1] - shares[0];
}

/** Least area first. With no mean to hold it, a nucleus only shrinks or grows. */
function candidatesIn(problem: Problem): Candidate[] {
  if (!holdsOneDomain(problem) || !hasMass(problem)) return [];
  return pairsOf(problem)
    .flatMap((pair) => {
      const all = nucleiIn(problem, meanOf(pair));
      // A ball of the greater phase nearly fills the box, and seldom stays one.
      const slackOf = (sign: number): number => (sign * meanOf(pair) > 0 ? AREA_SLACK.greater : AREA_SLACK.lesser);
      return all
        .filter(({ area, sign, axes }) => area <= slackOf(axes.length > 1 ? sign : 0) * all[0].area)
        .map((nucleus) => ({ name: nameOf(problem, nucleus), nucleus, pair }));
    })
    .sort((a, b) => a.nucleus.area - b.nucleus.area);
}

function sketchOf(problem: Problem, { nucleus, pair }: Candidate, shift: number[]): Sketch {
  const { axes, draw } = nucleusSketch(problem, nucleus, meanOf(pair), shift);
  return { axes, draw: (shape) => lifted(draw(shape), pair.phases[0], pair.phases[1]) };
}

/** Each has a run of its own: the lowest of several would be the one that had turned into another shape. */
function choicesOf(problem: Problem, all: Candidate[], shape?: string): [Candidate, shift: number[]][] {
  const own = all.filter(({ name }) => name === shape);
  const [least] = own;
  const usual = shiftsOf(problem, PLACES).map((shift): [Candidate, number[]] => [least, shift]);
  const others = own.slice(1).map((candidate): [Candidate, number[]] => [candidate, []]);
  return least ? [...usual, ...others].slice(0, MOST_OF_A_SHAPE) : [];
}

export const phaseNuclei: Family = {
  propose(problem) {
    const all = candidatesIn(problem);
    return [...new Set(all.map(({ name }) => name))].flatMap((shape) =>
      choicesOf(problem, all, shape).map(([{ nucleus }], rank) => ({
        guess: { kind: 'nucleus' as const, shape, rank },
        promise: (0.9 * FALL ** rank * all[0].nucleus.area) / nucleus.area,
      })),
    );
  },
  sketches: (problem, { shape, rank }) =>
    choicesOf(problem, candidatesIn(problem), shape)
      .slice(rank, rank + 1)
      .map((choice) => sketchOf(problem, ...choice)),
};

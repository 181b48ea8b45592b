// Layers and flat lattices that fit the box. In three dimensions, a flat lattice is one of cylinders.

import { reduce } from '../../functional/reduced.ts';
import { type Problem, periodsOf } from '../../model/problem.ts';
import { fittingWaves, type Grouping, pairs, singles, triples } from './box-waves.ts';
import type { Family, Proposal, Sketch } from './family.ts';
import { paintersOf, patternMixtures } from './painting.ts';
import { shiftsOf } from './places.ts';
import { bestWave, HEXAGONS, LAYERS } from './spacing.ts';
import { waveSketch } from './wave-sketch.ts';

/** An axis that holds less of a leading wave than this has no room for a pattern. */
const LEAST_WAVES = 0.6;
/** Layers give way to spots at about this mean. It only says which are tried first. */
const SPOTS_FROM = 0.2;
const SKETCHES = { layers: 6, hexagons: 16, squares: 4 };
/** A formula may allow no cell between mirrors in which to measure its spacing, so these shares of its wave are tried too. */
const OTHER_SPACINGS = [0.9, 0.8, 0.7, 1.1];
const PLACES = 2;

function roomyAxes(problem: Problem): number {
  const { wave = 0 } = reduce(problem);
  const isRoomy = (period: number): boolean => period * wave >= 2 * Math.PI * LEAST_WAVES;
  return problem.domain.cell ? 0 : periodsOf(problem).filter(isRoomy).length;
}

function favoursSpots(problem: Problem): boolean {
  const { general, mass } = reduce(problem);
  const mean = general ? 1 - 2 * patternMixtures(problem)[0].shares[0] : mass;
  return roomyAxes(problem) >= 2 && Math.abs(mean) >= SPOTS_FROM;
}

/** The likelier kind also gets a run for its next best. Of a formula less is known, so both kinds do. */
function proposalsOf(problem: Problem, kind: 'layers' | 'lattice', isFavoured: boolean): Proposal[] {
  const promises = isFavoured ? [0.8, 0.25, 0.1] : [0.5, 0.2];
  return promises
    .slice(0, reduce(problem).general ? undefined : -1)
    .map((promise, rank) => ({ guess: { kind, rank }, promise }));
}

/** So many of each grouping, at about the spacing that this pattern likes. */
async function sketchesOf(problem: Problem, pattern: number[][], counts: [Grouping, number][]): Promise<Sketch[]> {
  const painters = paintersOf(problem);
  const wave = painters ? Number(reduce(problem).wave) : await bestWave(problem, pattern);
  const fitting = counts.flatMap(([grouping, count]) => fittingWaves(problem, grouping, wave, count));
  if (!painters) return fitting.map((waves) => waveSketch(problem, waves));
  const others = OTHER_SPACINGS.flatMap((share) => fittingWaves(problem, counts[0][0], share * wave, 2));
  const distinct = new Map([...fitting, ...others].map((waves) => [String(waves.map(String).sort()), waves]));
  const origins = shiftsOf(problem, PLACES).map((shift) =>
    shift.map((each, axis) => each * problem.domain.lengths[axis]),
  );
  return [...distinct.values()].flatMap((waves) =>
    painters.flatMap((paint) => origins.map((origin) => waveSketch(problem, waves, origin, paint))),
  );
}

export const layers: Family = {
  propose: (problem) => (roomyAxes(problem) >= 1 ? proposalsOf(problem, 'layers', !favoursSpots(problem)) : []),
  sketches: (problem) => sketchesOf(problem, LAYERS, [[singles, SKETCHES.layers]]),
};

export const lattices: Family = {
  propose: (problem) => (roomyAxes(problem) >= 2 ? proposalsOf(problem, 'lattice', favoursSpots(problem)) : []),
  sketches: (problem) =>
    sketchesOf(problem, HEXAGONS, [
      [triples, SKETCHES.hexagons],
      [pairs, SKETCHES.squares],
    ]),
};

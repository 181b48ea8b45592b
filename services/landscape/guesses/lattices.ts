// Layers and flat lattices that fit the box. In three dimensions, a flat lattice is one of cylinders.

import { reduce } from '../../functional/reduced.ts';
import { type Problem, periodsOf } from '../../model/problem.ts';
import { fittingWaves, pairs, singles, triples } from './box-waves.ts';
import type { Family, Proposal } from './family.ts';
import { bestWave, HEXAGONS, LAYERS } from './spacing.ts';
import { waveSketch } from './wave-sketch.ts';

/** An axis that holds less of a leading wave than this has no room for a pattern. */
const LEAST_WAVES = 0.6;
/** Layers give way to spots at about this mean. It only says which are tried first. */
const SPOTS_FROM = 0.2;
const SKETCHES = { layers: 6, hexagons: 16, squares: 4 };

function roomyAxes(problem: Problem): number {
  const { wave = 0 } = reduce(problem);
  const isRoomy = (period: number): boolean => period * wave >= 2 * Math.PI * LEAST_WAVES;
  return problem.domain.cell ? 0 : periodsOf(problem).filter(isRoomy).length;
}

function favoursSpots(problem: Problem): boolean {
  return roomyAxes(problem) >= 2 && Math.abs(reduce(problem).mass) >= SPOTS_FROM;
}

/** The likelier kind also gets a run for its next best. */
function proposalsOf(kind: 'layers' | 'lattice', isFavoured: boolean): Proposal[] {
  return (isFavoured ? [0.8, 0.25] : [0.5]).map((promise, rank) => ({ guess: { kind, rank }, promise }));
}

export const layers: Family = {
  propose: (problem) => (roomyAxes(problem) >= 1 ? proposalsOf('layers', !favoursSpots(problem)) : []),
  async sketches(problem) {
    const fitting = fittingWaves(problem, singles, await bestWave(problem, LAYERS), SKETCHES.layers);
    return fitting.map((waves) => waveSketch(problem, waves));
  },
};

export const lattices: Family = {
  propose: (problem) => (roomyAxes(problem) >= 2 ? proposalsOf('lattice', favoursSpots(problem)) : []),
  async sketches(problem) {
    const wave = await bestWave(problem, HEXAGONS);
    return [
      ...fittingWaves(problem, triples, wave, SKETCHES.hexagons),
      ...fittingWaves(problem, pairs, wave, SKETCHES.squares),
    ].map((waves) => waveSketch(problem, waves));
  },
};

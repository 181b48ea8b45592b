// Exact figures of a formula's uniform fields. Levels, energies and eigenvalues are all reduced.

import { Matrix, solve } from 'ml-matrix';
import type { Problem } from '../../model/problem.ts';
import { type Analysis, analysisOf } from './analyse.ts';
import { tidy } from './subject.ts';
import type { Levels } from './surface.ts';
import { eigenvaluesOf, realForm } from './wave-costs.ts';

/** Enough where the curvature is 0, and each step only takes off a share of the error. */
const MOST_STEPS = 100;

function inUserUnits({ centres, halves }: Analysis, levels: Levels): number[] {
  return levels.map((level, at) => centres[at] + halves[at] * level);
}

function ofFreeFields<Item>({ subject }: Analysis, items: readonly Item[]): Item[] {
  return items.filter((_, at) => !subject.conserved.includes(at));
}

function freeCurvature(analysis: Analysis, curvature: number[][]): number[][] {
  const { halves, unit } = analysis;
  const reduced = curvature.map((row, i) => row.map((each, j) => (each * (halves[i] * halves[j])) / unit));
  return ofFreeFields(analysis, reduced).map((row) => ofFreeFields(analysis, row));
}

export function densityAt(problem: Problem, levels: Levels): number {
  const analysis = analysisOf(problem);
  return (analysis.subject.surface.value(inUserUnits(analysis, levels)) - analysis.lowest) / analysis.unit;
}

/** The steady levels nearby, be they stable or not, by Newton's method. Nothing if it finds none. */
export function steadyLevelsNear(problem: Problem, start: Levels): number[] | undefined {
  const analysis = analysisOf(problem);
  const [{ subject, halves, unit }, levels] = [analysis, [...start]];
  const free = ofFreeFields(analysis, [...levels.keys()]);
  for (let steps = 0; ; steps++) {
    const { slope, curvature } = subject.surface.derivatives(inUserUnits(analysis, levels));
    const force = free.map((at) => (-slope[at] * halves[at]) / unit);
    const size = Math.hypot(...force);
    if (!(size > 1e-15) || steps === MOST_STEPS) return size < 1e-9 ? levels : undefined;
    // Damped, so that it does not slide along a ring of phases.
    const hessian = new Matrix(freeCurvature(analysis, curvature));
    const normal = hessian
      .mmul(hessian)
      .add(Matrix.eye(free.length, free.length, 1e-14 * hessian.norm() ** 2 + size ** 2));
    const step = solve(normal, hessian.mmul(Matrix.columnVector(force)), true).to1DArray();
    for (const [place, at] of free.entries()) levels[at] += step[place];
  }
}

/** The Hessian's eigenvalues on one wave, ascending. The wave 0 changes only the free fields. */
export function eigenvaluesAbout(problem: Problem, levels: Levels): (wave: readonly number[]) => number[] {
  const analysis = analysisOf(problem);
  const [{ subject, halves, unit }, given] = [analysis, inUserUnits(analysis, levels)];
  const [{ curvature }, costs] = [
    subject.surface.derivatives(given),
    subject.waves.about(given.map((each) => tidy(each))),
  ];
  const scales = halves.map((half) => half / Math.sqrt(unit));
  const known = new Map<string, number[]>();
  return (wave) => {
    if (!wave.some(Boolean))
      return subject.conserved.length < levels.length ? eigenvaluesOf(freeCurvature(analysis, curvature)) : [];
    const seen = subject.source.graph.dim === 1 ? [Math.hypot(...wave)] : wave;
    let values = known.get(String(seen));
    if (!values) {
      const all = eigenvaluesOf(realForm(costs(seen), curvature, scales));
      values = all.filter((_, at) => at % (all.length / levels.length) === 0);
      known.set(String(seen), values);
    }
    return values;
  };
}

import { defaultGrid } from '../functional/grid.ts';
import type { Regime } from './regime.ts';

export const fixedBox: Regime = {
  name: 'fixed box',
  hasOneGrid: true,
  hasSchedule: true,
  grid: (problem, { refine }) => refine.grid ?? defaultGrid(problem),
  startingBox: (problem) => problem,
  sidesOf: (problem) => problem.domain.lengths,
  // A network has no field that a grid could refine again.
  contenders: (stable) => stable.filter(({ stability }) => stability !== 'unknown'),
};

import type { Boundary, CellFreedom } from './choices.ts';
import { type Problem, valuesOf } from './problem.ts';

/** A problem as it is stored, and as clients and pages get it. Scripts rely on these names: add to them, never rename. */
export interface ProblemJson {
  functional: string;
  dim: number;
  /** Absent if the functional has no such parameter. */
  epsilon: number;
  mass: number;
  /** Under a relaxed cell a problem has none, and each of its states gives here the box that it is stored in. */
  lengths: number[];
  /** Present if the sides relax, all by one factor or each by itself. Energies are then for each unit of volume. */
  cell?: CellFreedom;
  /** One for each axis. Absent if all are periodic. */
  boundary?: Boundary[];
  /** The functional's other parameters, by name. Each is a number or a pair of numbers. */
  [parameter: string]: unknown;
}

export function problemFrom({ functional, dim, mass, lengths, cell, boundary, ...parameters }: ProblemJson): Problem {
  return {
    energy: { name: functional, parameters: parameters as Problem['energy']['parameters'] },
    fields: [{ mass }],
    domain: { dim, ...(cell ? { lengths: [], cell } : { lengths }), ...(boundary && { boundary }) },
  };
}

/** The fixed box that a state is stored in. */
export function boxOf({ problem }: { problem: ProblemJson }): Problem {
  return problemFrom({ ...problem, cell: undefined });
}

export function jsonOf(problem: Problem): ProblemJson {
  return { functional: problem.energy.name, ...valuesOf(problem), ...problem.domain } as ProblemJson;
}

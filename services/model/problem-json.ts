import type { Boundary, CellFreedom } from './choices.ts';
import { type Problem, valuesOf } from './problem.ts';
import { domainValue } from './walls.ts';

/** A problem as it is stored, and as clients and pages get it. Scripts rely on these names: add to them, never rename. */
export interface ProblemJson {
  functional: string;
  dim: number;
  /** Absent if the functional has no such parameter. */
  epsilon: number;
  /** Absent for a formula, and if the field is free. */
  mass: number;
  /** Under a relaxed cell a problem has none, and each of its states gives here the box that it is stored in. */
  lengths: number[];
  /** Present if the sides relax, all by one factor or each by itself. Energies are then for each unit of volume. */
  cell?: CellFreedom;
  /** One for each axis. Absent if all are periodic. */
  boundary?: Boundary[];
  /** A disc, ball or cylinder. `lengths` is then the box that it fills. */
  shape?: Problem['domain']['shape'];
  radius?: number;
  /** A formula of the position. The problem lies in the part of the box where it is positive. */
  inside?: string;
  /** By face, such as "y-" or "rim". Absent if every wall is neutral. */
  walls?: Problem['domain']['walls'];
  /** The numbers that the walls or the shape of a built-in energy name. */
  wallParameters?: Record<string, number>;
  /** If the functional is "formula": the energy density, the names of its parts, its numbers, and any scales that were given. */
  energy?: string;
  define?: Record<string, string>;
  parameters?: Record<string, number>;
  scales?: Problem['energy']['scales'];
  /** The mean of each field, by name. A built-in energy has `mass` instead. */
  fields?: Record<string, number | 'free'>;
  /** The functional's other parameters, by name. Each is a number or a pair of numbers. */
  [parameter: string]: unknown;
}

export function problemFrom({ functional: name, dim, mass, lengths, cell, boundary, ...others }: ProblemJson): Problem {
  const { shape, radius: _, inside, walls, wallParameters, ...rest } = others;
  const domain = {
    ...{ dim, ...(cell ? { lengths: [], cell } : { lengths }), ...(boundary && { boundary }) },
    ...{
      ...(shape && { shape }),
      ...(inside && { inside }),
      ...(walls && { walls }),
      ...(wallParameters && { wallParameters }),
    },
  };
  const { energy: formula, define, parameters = {}, scales, fields = {} } = rest;
  if (formula === undefined) {
    const energy = { name, parameters: rest as Problem['energy']['parameters'] };
    return { energy, fields: [mass === undefined ? {} : { mass }], domain };
  }
  return {
    energy: { name, parameters, formula, ...(define && { define }), ...(scales && { scales }) },
    // A database does not keep the order of keys.
    fields: Object.keys(fields)
      .sort()
      .map((key) => (fields[key] === 'free' ? { name: key } : { name: key, mass: fields[key] })),
    domain,
  };
}

/** A parameter, a mean or a number of the domain, by the name that a sweep has for it. */
export function valueIn(problem: ProblemJson, name: string): number {
  const stated = problemFrom(problem);
  const values = valuesOf(stated);
  return Number(Object.hasOwn(values, name) ? values[name] : domainValue(stated, name));
}

/** The fixed box that a state is stored in. */
export function boxOf({ problem }: { problem: ProblemJson }): Problem {
  return problemFrom({ ...problem, cell: undefined });
}

export function jsonOf(problem: Problem): ProblemJson {
  const { name: functional, formula: energy, ...given } = problem.energy;
  const fields = Object.fromEntries(problem.fields.map(({ name, mass }) => [name, mass ?? 'free']));
  const own = energy === undefined ? valuesOf(problem) : { energy, fields, ...given };
  const { shape, lengths } = problem.domain;
  return { functional, ...own, ...problem.domain, ...(shape && { radius: lengths[0] / 2 }) } as ProblemJson;
}

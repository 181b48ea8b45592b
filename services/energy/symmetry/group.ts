import { chained, type Mixing, rowsOf, scaling, undone } from '../../field/mixing.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Symmetry } from '../../model/outcomes.ts';
import type { Problem } from '../../model/problem.ts';

/** A symmetry, and the shifts that it holds with. Without `slides`, it holds with any along the periodic axes. */
export interface Motion extends Symmetry {
  /** In box periods. Any multiples of the `slides` may be added. */
  shift?: number[];
  slides?: number[][];
}

/** A symmetry that holds by any amount, as the rates at which it moves the box and changes the fields. */
export interface Flow {
  /** Whole periods along each axis. */
  shift: number[];
  rates: Mixing;
}

/** Every symmetry of a problem is a placing, then a mixing, and then some of each flow. All act on reduced fields. */
export interface Group {
  /** One for each way to turn and move the box, with the change of fields that it needs. The identity is first. */
  placings: Motion[];
  /** Their products make all of those. */
  placingGenerators: Motion[];
  /** Exchanges and changes of sign that hold on their own. The identity is first. */
  mixings: Mixing[];
  /** Their products make all of those. */
  generators: Mixing[];
  /** False if there are too many to list, and `mixings` has only some. */
  isListed: boolean;
  /** Whole periods along each direction in which a state can be shifted by any amount. */
  slides: number[][];
  /** The rates of the continuous changes of the fields that hold on their own. */
  turns: Mixing[];
  /** Shifts by any amount that hold only if the fields turn with them. */
  screws: Flow[];
}

function fromReducedMixing(problem: Problem): Mixing {
  const { fields } = reduce(problem);
  return scaling(
    fields.map(({ half }) => half),
    fields.map(({ centre }) => centre),
  );
}

/** What leaves a solver is in the user's variables, so that it does not depend on the scales. */
export function inUserVariables<Given extends Symmetry>(problem: Problem, symmetry: Given): Given {
  if (!symmetry.mixing) return symmetry;
  const out = fromReducedMixing(problem);
  return { ...symmetry, mixing: chained(undone(out), symmetry.mixing, out) };
}

export function inReducedVariables<Given extends Symmetry>(problem: Problem, symmetry: Given): Given {
  if (!symmetry.mixing) return symmetry;
  const out = fromReducedMixing(problem);
  return { ...symmetry, mixing: chained(out, symmetry.mixing, undone(out)) };
}

export function followedBy(motion: Motion, mixing: Mixing): Motion {
  return { ...motion, mixing: motion.mixing ? chained(motion.mixing, mixing) : mixing };
}

/** The sets of fields that these rates change together. */
export function turningSets(flows: readonly Mixing[]): number[][] {
  let sets: number[][] = [];
  for (const rows of flows.map(rowsOf))
    for (const [to, row] of rows.entries()) {
      const felt = [...row.keys()].filter((from) => Math.abs(row[from]) > 1e-7);
      if (felt.length === 0) continue;
      const own = [to, ...felt.filter((from) => from < rows.length)];
      const met = sets.filter((set) => set.some((at) => own.includes(at)));
      sets = [...sets.filter((set) => !met.includes(set)), [...new Set([...own, ...met.flat()])].sort()];
    }
  return sets.sort();
}

// Guesses of known crystals: under a relaxed cell all that are likely, and in a fixed 3D box those that also fit it.

import { reduce } from '../../../functional/reduced.ts';
import { type Problem, product } from '../../../model/problem.ts';
import type { Family, Proposal } from '../family.ts';
import { paintersOf } from '../painting.ts';
import { drawCrystal } from './draw.ts';
import { fitsOf, type Slack } from './fit.ts';
import { PROTOTYPES, type Prototype, prototypeNamed } from './prototypes.ts';
import { type Segregation, segregationOf } from './segregation.ts';

/** How fast promise falls with the lopsidedness, outside a crystal's window. Only the likeliest are tried far from it. */
const FALL = 3;
const LEAST_PROMISE = 0.01;
const HALVING_STRAIN = 0.04;
/** For a size that the leading wave suggests, and for one that a relaxed cell has measured. */
const ESTIMATED: Slack = { mostStrain: 0.06, doubt: 0.08 };
const MEASURED: Slack = { mostStrain: 0.1, doubt: 0 };
const MOST_SKETCHES = 8;
/** In widths cubed. A larger cell would outgrow the two million points that a crystal may have. */
const LARGEST_CELL = 3e5;

function sidesOf({ wavelength }: Segregation, { sides }: Prototype): number[] {
  return sides.map((side) => side * wavelength);
}

function promiseAlone({ domain: { dim } }: Problem, segregation: Segregation, prototype: Prototype): number {
  const [from, to] = prototype.window;
  const { lopsidedness = from } = segregation;
  // Tubes give way to spheres, but discs to nothing.
  const isLast = dim < 3 && prototype.sides.length === dim;
  const promise = prototype.promise - FALL * Math.max(0, from - lopsidedness, isLast ? 0 : lopsidedness - to);
  // Below three dimensions they are few and cheap, and a deep well can favour any of them.
  return dim < 3 ? Math.max(LEAST_PROMISE, promise) : promise;
}

/** The share of that promise which the box leaves. */
function roomFor(problem: Problem, segregation: Segregation, prototype: Prototype): number {
  const sides = sidesOf(segregation, prototype);
  const { dim, cell } = problem.domain;
  if (cell)
    return Number(sides.length <= dim && product(sides) / reduce(problem).width ** sides.length <= LARGEST_CELL);
  // Layers and flat lattices have families of their own.
  if (dim !== 3 || sides.length !== 3) return 0;
  const [best] = fitsOf(problem, prototype, sides, ESTIMATED);
  return best ? 1 / (1 + (best.strain / HALVING_STRAIN) ** 2) : 0;
}

export const crystals: Family = {
  propose(problem) {
    const segregation = segregationOf(problem);
    if (!segregation) return [];
    return PROTOTYPES.flatMap((prototype): Proposal[] => {
      const alone = promiseAlone(problem, segregation, prototype);
      const promise = alone > 0 ? alone * roomFor(problem, segregation, prototype) : 0;
      return promise > 0 ? [{ guess: { kind: 'crystal', shape: prototype.name, rank: 0 }, promise }] : [];
    });
  },

  async sketches(problem, guess) {
    const [segregation, prototype] = [segregationOf(problem), prototypeNamed(guess.shape)];
    if (!segregation || prototype?.sides.length !== 3 || problem.domain.dim !== 3) return [];
    // The coordinator only proposes, and the numerics of cells are slow to load.
    const { naturalSides } = await import('./natural-sides.ts');
    const natural = await naturalSides(problem, guess);
    const best = natural ? fitsOf(problem, prototype, natural, MEASURED) : [];
    const fits = best.length > 0 ? best : fitsOf(problem, prototype, sidesOf(segregation, prototype), ESTIMATED);
    const painters = paintersOf(problem) ?? [undefined];
    return fits.slice(0, MOST_SKETCHES).flatMap((fit) =>
      painters.map((paint) => ({
        draw: (shape: number[]) => drawCrystal(problem, segregation, prototype, fit, shape, paint),
      })),
    );
  },
};

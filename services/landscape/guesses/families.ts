import { reduce } from '../../functional/reduced.ts';
import type { Guess } from '../../model/guess.ts';
import type { Problem } from '../../model/problem.ts';
import { arrangements } from './arrangements.ts';
import { crystals } from './crystals/family.ts';
import type { Family } from './family.ts';
import { lattices, layers } from './lattices.ts';
import { nuclei } from './nuclei.ts';
import { patches } from './patches.ts';
import { phaseNuclei } from './phase-nuclei.ts';
import { uniformPhases } from './uniform-phases.ts';
import { windings } from './windings.ts';

type Families = Partial<Record<Guess['kind'], Family>>;

const PATTERNS: Families = { crystal: crystals, layers, lattice: lattices };
const OF_STANDARD_FORM: Families = { nucleus: nuclei, ...PATTERNS, patch: patches };
const OF_ANY_FORMULA: Families = {
  nucleus: phaseNuclei,
  uniform: uniformPhases,
  arrangement: arrangements,
  winding: windings,
  ...PATTERNS,
};

/** Of two guesses with equal promise, the earlier family's goes first. */
export function familiesOf(problem: Problem): Families {
  return reduce(problem).general ? OF_ANY_FORMULA : OF_STANDARD_FORM;
}

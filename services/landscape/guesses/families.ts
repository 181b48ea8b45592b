import type { Guess } from '../../model/guess.ts';
import { crystals } from './crystals/family.ts';
import type { Family } from './family.ts';
import { lattices, layers } from './lattices.ts';
import { nuclei } from './nuclei.ts';
import { patches } from './patches.ts';

/** Of two guesses with equal promise, the earlier family's goes first. */
export const FAMILIES: Record<Guess['kind'], Family> = {
  nucleus: nuclei,
  crystal: crystals,
  layers,
  lattice: lattices,
  patch: patches,
};

import type { FourierSymbol, Scales } from './definition.ts';
import type { Wetting } from './typed/wall-terms.ts';
import type { ScaledWell } from './well.ts';

/** A field is centre + half·u, in the reduced variable u. */
export interface FieldScale {
  centre: number;
  half: number;
  /** The mean of u. Absent if the field is free. */
  mass?: number;
}

/** What the solvers must know of an energy that has no standard form. */
export interface General {
  /** The uniform mixtures that its states are mostly made of, as reduced values of each field. At least two. */
  phases: number[][];
  /** Set if uniform fields have one minimum at most. `phases` then only mark how far a start may stray from it. */
  hasOnePhase?: boolean;
  /** The uniform states that no uniform change can lower, as reduced values, lowest first. Conserved fields are at their masses. */
  uniform: number[][];
  /** Every wave number that costs less than those near it, ascending. `wave` is the cheapest, or a little longer. */
  waves: number[];
  /** Those along which the energy changes. */
  variedAxes: number[];
  /** Whether the energy is the same at every place. If not, no uniform field need be steady. */
  isHomogeneous: boolean;
  /** Set if the energy falls without bound beyond these reduced values of each field, so that a search must stay inside. */
  fence?: { min: number; max: number }[];
}

/**
 * A problem in reduced variables, whose phases lie near ±1, and with an energy that is never negative. Lengths stay the
 * user's. The standard form is the integral of ½ u·S u + W(u), for one conserved field; for Ginzburg–Landau that is the
 * problem itself.
 */
export interface Reduced extends Pick<ScaledWell, 'centre' | 'half' | 'unit' | 'well'>, Scales {
  fields: FieldScale[];
  /** The field that names and centres a state. `centre`, `half` and `mass` are its. */
  lead: number;
  /** Set if there is no standard form. `symbol` and `well` are then a likeness, good for starts and for nothing exact. */
  general?: General;
  /** Set if a wall has a contact angle. */
  wetting?: Wetting;
  /** The mean of u. */
  mass: number;
  /** S, at a squared wave number. It is 0 for the mean, which cannot change. */
  symbol(kSquared: number): number;
  /** Empty unless S is a sum of powers. */
  symbolTerms: FourierSymbol;
  /** Set if the form is standard and S is this times k², so that the energy needs only a field's slope at each point. */
  gradientCoefficient?: number;
  isFourthOrder: boolean;
  /** The largest of the wave numbers that cost less than those near them, if that is not `wave`. */
  shortestWave?: number;
  /** Whether u → −u maps a built-in energy onto itself. `energy/symmetry/find.ts` answers that for any. */
  hasNegation: boolean;
  /** Whether all places and directions are alike, so that a field which varies along fewer axes can be solved on those. */
  hasSections: boolean;
  /** The stiffness of the longest wave on a flat interface: the scale of the low eigenvalues. */
  softness: number;
  /** What the fixed mean adds, in the user's units: to the energy, to its quadratic part, and to the potential. */
  base: { energy: number; quadratic: number; potential: number };
}

// An energy with float32 transforms wherever they are enough, and with a pattern's elasticity in its preconditioner.

import type { Precision } from '../field/filter.ts';
import { allocate, type Vector } from '../native/vectors.ts';
import type { SymmetricOperator } from '../optimize/minres.ts';
import { Elasticity, type ElasticTables } from './elasticity.ts';
import type { Energy } from './energy.ts';
import { altered } from './held.ts';

/** A preconditioner that follows a whole pattern leaves little to remember. Both figures were fitted to counts of steps. */
const ELASTIC_STEPPING = { memory: 2, stride: 1.5 };
/** On a stiffer grid, float32's rounding would spoil even a preconditioner's step. */
const MOST_ROUGH_ERROR = 0.01;
/** Of an energy whose transform is done in float32. */
const ROUGH_PRECISION = 3e-8;

export interface Parts {
  /** These two are as in `GridTables`. */
  roughError: number;
  elastic(): ElasticTables | undefined;
  evaluate(u: Vector, gradient: Vector, precision: Precision): number;
  productsAt(u: Vector): (precision: Precision) => SymmetricOperator['apply'];
  /** The phases' part of the preconditioner, with or without that of the interfaces. */
  preconditionRoughly(vector: Vector, hasSurface: boolean): void;
  keepMasses(change: Vector): void;
}

export function quicken(energy: Energy, parts: Parts, slack: number): Energy {
  if (parts.roughError > MOST_ROUGH_ERROR) return energy;
  const elastic = parts.elastic();
  const elasticity = elastic && new Elasticity(energy.space.field, elastic);
  const force = allocate(elasticity ? energy.profile.length : 0);
  const isRough = parts.roughError < slack;
  const precondition = (vector: Vector): void => {
    if (elasticity) force.set(vector);
    // The interfaces' own motions add little once they move with the pattern, and cost a transform.
    parts.preconditionRoughly(vector, !elasticity);
    elasticity?.addResponse(force, vector);
    parts.keepMasses(vector);
  };
  return altered(energy, {
    ...(elasticity && { stepping: { ...energy.stepping, ...ELASTIC_STEPPING } }),
    ...(isRough && { precision: ROUGH_PRECISION }),
    precondition,
    evaluate: (u, gradient) => {
      const value = parts.evaluate(u, gradient, isRough ? 'rough' : 'full');
      elasticity?.followDescent(u, gradient);
      return value;
    },
    hessianAt: (u) => {
      const product = parts.productsAt(u);
      if (!elasticity) return { apply: product('full'), precondition };
      elasticity.followRest(u);
      return { apply: product('full'), applyRoughly: product('rough'), precondition, isPartial: true };
    },
  });
}

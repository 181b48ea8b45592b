// A symbol as a sum of whole powers of k², which the Laplacian of any shape can stand in for.

import type { Node } from '../../formula/node.ts';
import { evaluator } from '../../formula/point.ts';
import { expanded, type Powers, plainOf } from './expand.ts';

/** `scale` is a k² that matters to the problem. Nothing, if the symbol is no such sum or has a direction. */
export function powersOf(symbol: Node, dim: number, scale: number): Powers | undefined {
  const powers = plainOf(expanded(symbol, 0, 1));
  if (!powers || [...powers.keys()].some((power) => !Number.isInteger(power))) return undefined;
  const valuesAt = evaluator([symbol]);
  const square = Array.from({ length: dim }, (_, axis) => scale * Math.sqrt(2 + axis));
  const total = square.reduce((sum, each) => sum + each);
  const terms = [...powers].map(([power, coefficient]) => coefficient * total ** power);
  const gap = terms.reduce((rest, term) => rest - term, valuesAt({ square })[0]);
  return Math.abs(gap) <= 1e-9 * Math.hypot(...terms) ? powers : undefined;
}

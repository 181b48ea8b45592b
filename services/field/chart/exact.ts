// Even samples give a chart's values only to a few digits, so those that came from a chart remember them. That lasts
// for one job: whatever is stored or sent is a copy.

import type { Vector } from '../../native/vectors.ts';
import type { Chart } from './chart.ts';

/** By the samples, which must not change afterwards. `nodal` has each field's values. */
export const EXACT = new WeakMap<Vector, { chart: Chart; nodal: Vector[] }>();

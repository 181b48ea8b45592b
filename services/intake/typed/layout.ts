// A file's fields, with its axes taken in one order, and what their joins show of its ends.
import { componentsOf, eachComponent, joined } from '../../field/components.ts';
import { rearranged, stridesOf } from '../../field/indexing.ts';
import { largestSize, rangeOf } from '../../field/statistics.ts';
import type { Field } from '../../model/problem.ts';
import { mapped } from '../import-plan.ts';
import { type Look, lookOf } from '../judging/appearance.ts';
import { type LikelyEnds, likelyEnds } from '../judging/likely-ends.ts';
import type { Ends, Exhibit } from '../judging/reading.ts';
import { quantumOf } from '../precision.ts';
import { givenOf } from '../reading/given.ts';
import type { ReadOptions } from '../reading/options.ts';
import { inOrder } from '../reading/stated/order.ts';
import { trimmed } from '../reading/trim.ts';

/** Of a field's size, a range this small is rounding or a solver's tolerance. */
const FLAT = 1e-4;
/** No sum of fields that a model keeps constant has its powers for weights. */
const WEIGHT = Math.exp(-0.5);

export type Stored = Parameters<typeof givenOf>[0];

export interface Layout {
  /** Set if it is not the usual one. Axis i is the usual reading's axis order[i]. */
  order?: number[];
  /** Its values are one blend of the fields, which joins up only where they all do. */
  exhibit: Exhibit;
  look: Look;
  likely: LikelyEnds;
  hasPattern: boolean;
  warnings: string[];
  /** With one sample for each cell, in the file's variable and in the problem's. They have no box yet. */
  kept(ends: readonly Ends[]): Field;
  field(ends: readonly Ends[]): Field;
}

function turned(stored: Stored, order: number[]): Stored {
  const [shape, strides] = [inOrder(stored.shape, order), inOrder(stridesOf(stored.shape), order)];
  const { values } = eachComponent({ ...stored, lengths: [] }, (each) => ({
    ...each,
    values: rearranged(each.values, shape, (axis, index) => index * strides[axis]),
  }));
  return { ...stored, shape, values, rulers: inOrder(stored.rulers, order) };
}

function blendOf(fields: readonly Float64Array[]): Pick<Exhibit, 'values' | 'quantum'> & { hasPattern: boolean } {
  const spans = fields.map(rangeOf).map(({ min, max }) => max - min);
  const varying = [...fields.keys()].filter((at) => spans[at] > FLAT * Math.max(largestSize(fields[at]), ...spans));
  if (varying.length < 2) return { values: fields[varying[0] ?? 0], hasPattern: varying.length > 0 };
  const values = new Float64Array(fields[0].length);
  let quantum = 0;
  for (const index of varying) {
    const [field, weight] = [fields[index], WEIGHT ** index / spans[index]];
    for (let at = 0; at < values.length; at++) values[at] += weight * field[at];
    quantum = Math.max(quantum, weight * quantumOf(field));
  }
  return { values, quantum, hasPattern: true };
}

/** With `isOpen`, walls that nobody stated are thought of too. */
export function layoutOf(
  stored: Stored,
  options: ReadOptions,
  setting: Pick<Exhibit, 'problem' | 'variable' | 'isPlain'>,
  isOpen: boolean,
  order?: number[],
): Layout {
  const file = order ? turned(stored, order) : stored;
  const parts = componentsOf({ ...file, lengths: [] }).map(({ values }) => givenOf({ ...file, values }, options));
  const { values, quantum, hasPattern } = blendOf(parts.map((part) => part.values));
  const exhibit = { ...parts[0], ...setting, values, quantum, asIs: options.asIs };
  const range = rangeOf(values);
  const look = lookOf(exhibit, range);
  const kept: Layout['kept'] = (ends) => joined(parts.map((part) => ({ ...trimmed(part, ends), lengths: [] })));
  return {
    ...{ order, exhibit, look, hasPattern, kept, warnings: parts[0].warnings },
    likely: likelyEnds(exhibit, range.max - range.min, look.noise, isOpen && hasPattern),
    field(ends: readonly Ends[]): Field {
      const field = kept(ends);
      return { ...field, values: mapped(field.values, setting.variable) };
    },
  };
}

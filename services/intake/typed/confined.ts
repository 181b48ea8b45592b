// What real walls and a shape say of how a file is to be read.
import { Extension } from '../../field/chart/extend.ts';
import { depthsOn } from '../../functional/outline.ts';
import { campaignSchema, tidyCampaign } from '../../input/campaign-schema.ts';
import { readBox } from '../../input/read-domain.ts';
import { expandShorthands } from '../../input/shorthands.ts';
import { validate } from '../../input/validate.ts';
import { type Problem, product } from '../../model/problem.ts';
import { hasShape } from '../../model/walls.ts';
import type { ImportOptions } from '../../wire/service.ts';
import type { ReadOptions } from '../reading/options.ts';
import type { Stored } from './layout.ts';
import { statedProblem } from './setting.ts';

/** In cells. So near the rim, another code may count a sample as inside or as outside. */
const MARGIN = 1.5;

type Options = ImportOptions & Pick<ReadOptions, 'lengths'>;

/** With the boundary that its walls imply, and the box that a round shape fills. */
export function withConfinedBox<Given extends Options>(options: Given, dim: number): Given {
  const { confinement, boundary, lengths } = options;
  if (!confinement || !dim) return options;
  const { shape } = confinement;
  const keys = { ...confinement, dim, boundary, lengths: shape === 'cylinder' ? (lengths?.at(-1) ?? 1) : undefined };
  const box = readBox(validate(campaignSchema, expandShorthands(tidyCampaign(keys)), 'The campaign'));
  const sides = shape && (shape !== 'cylinder' || lengths) && { lengths: box.lengths };
  return { ...options, boundary: box.boundary ?? 'periodic', ...sides };
}

/** Other codes leave NaN, or one number, outside a shape. The field is carried on there instead. */
export function withOutsideFilled<Given extends Pick<Stored, 'shape' | 'values'> & { lengths?: number[] }>(
  file: Given,
  options: Options,
): Given {
  if (!options.confinement || !(file?.values?.length > 0) || file.values.length % product(file.shape)) return file;
  const { shape, values } = file;
  const stated = statedProblem(options, shape.length, () => 0);
  if (!hasShape(stated)) return file;
  const lengths = shape.map((_, axis) => options.lengths?.[axis] ?? options.lengths?.[0] ?? file.lengths?.[axis] ?? 1);
  const boxed: Problem = { ...stated, domain: { ...stated.domain, lengths, boundary: shape.map(() => 'no-flux') } };
  const depths = depthsOn(boxed, shape).map((depth) => (depth * shape[0]) / lengths[0]);
  const outside = values.subarray(0, depths.length).filter((_, at) => depths[at] < -MARGIN);
  const filler = outside.every((value) => value === outside[0]) ? outside[0] : Number.NaN;
  const known = depths.map((depth, at) =>
    Number(depth > MARGIN || (Number.isFinite(values[at]) && values[at] !== filler)),
  );
  if (!known.includes(0)) return file;
  const grid = { shape, lengths, walls: shape.map(() => true) };
  return { ...file, values: new Extension(grid, known).fill(Float64Array.from(values)) };
}

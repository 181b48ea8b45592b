// What a picture shows of a problem's fields, and in which colours. The dashboard imports this too.
import { largestSize, rangeOf } from '../field/statistics.ts';
import { reduce } from '../functional/reduced.ts';
import { placeOfVariable } from '../functional/variables.ts';
import { type Field, type Problem, placedIn, product } from '../model/problem.ts';
import { type ProblemJson, problemFrom } from '../model/problem-json.ts';
import { colourLimit } from './colours.ts';
import { inShape, outlined, valuesWithin } from './outline.ts';
import { type Paint, rampPaint } from './paint.ts';
import { componentOf } from './samples.ts';
import { fitted, scaledVariables, type Variable } from './scale.ts';
import { phaseBodiesLike } from './together/bodies.ts';
import { paletteByDirection } from './together/by-direction.ts';
import { paletteByPhase } from './together/by-phase.ts';
import type { Palette, Swatch } from './together/swatches.ts';

export interface View {
  /** The fields that are drawn: one, or all together. */
  variables: Variable[];
  paint: Paint;
  /** The drawn values at the ends of a colour bar, or of a curve's axis. */
  ends: [low: number, high: number];
  /** The key to several fields, in place of a colour bar. */
  swatches?: Swatch[];
  /** From the user's variables to the drawn ones, between the problem's walls. */
  drawn(field: Field): Field;
}

export interface Showing {
  /** The name of one field. Without it, all are drawn together. */
  shown?: string;
  /** Set if the field is the difference of two. */
  isDifference?: boolean;
  /** Whether a difference fills the colour map, however small it is. */
  isMagnified?: boolean;
}

function scaled(problem: Problem, field: Field, variables: readonly Variable[]): Field {
  const size = product(field.shape);
  const values = new Float64Array(field.values.length);
  for (const [index, { centre, half }] of variables.entries())
    for (let at = index * size; at < (index + 1) * size; at++) values[at] = (field.values[at] - centre) / half;
  return outlined(problem, placedIn(problem, { ...field, values }));
}

/** Of a problem with several fields. */
export function paletteOf(problem: Problem): Palette {
  const variables = scaledVariables(problem);
  const phases = reduce(problem).general?.phases ?? [-1, 1].map((value) => variables.map(() => value));
  return paletteByDirection(problem, phases, variables) ?? paletteByPhase(phases, variables);
}

function together(problem: Problem, fields: readonly Field[]): View {
  const [variables, palette] = [scaledVariables(problem), paletteOf(problem)];
  const drawn = (field: Field): Field => scaled(problem, field, variables);
  const limit = Math.max(...fields.map((field) => colourLimit(valuesWithin(drawn(field)))));
  const paint: Paint = { colourAt: palette.colourAt, bodiesLike: (reference) => phaseBodiesLike(palette, reference) };
  return { variables, paint: inShape(paint), ends: [-limit, limit], swatches: palette.swatches, drawn };
}

/** The length of the vector that the fields make at each point. */
function sizeOf(field: Field): Field {
  const squares = new Float64Array(product(field.shape));
  for (let at = 0; at < field.values.length; at++) squares[at % squares.length] += field.values[at] ** 2;
  return { ...field, values: squares.map(Math.sqrt) };
}

function single(
  problem: Problem,
  fields: readonly Field[],
  variable: Variable,
  take: (field: Field) => Field,
  isMagnified?: boolean,
): View {
  const drawn = (field: Field): Field => scaled(problem, take(field), [variable]);
  const limitOf = (values: Float64Array): number =>
    isMagnified ? Math.max(largestSize(values), 1e-6) : colourLimit(values);
  const limit = Math.max(...fields.map((field) => limitOf(valuesWithin(drawn(field)))));
  return {
    variables: [variable],
    paint: inShape(rampPaint(limit)),
    ends: [take === sizeOf ? 0 : -limit, limit],
    drawn,
  };
}

/** One view for all these fields, such as the frames of a film. */
export function viewOf(json: ProblemJson, fields: readonly Field[], showing: Showing = {}): View {
  const { shown, isDifference, isMagnified } = showing;
  const problem = problemFrom(json);
  const variables = scaledVariables(problem);
  const names = variables.map(({ name }) => name);
  if (shown === undefined && names.length > 1) {
    if (!isDifference) return together(problem, fields);
    const half = Math.hypot(...variables.map((each) => each.half));
    return single(problem, fields, { name: `|Δ(${names.join(', ')})|`, centre: 0, half }, sizeOf, isMagnified);
  }
  const index = shown === undefined ? 0 : placeOfVariable(names, shown);
  const take = (field: Field): Field => componentOf(field, index);
  if (isDifference)
    return single(problem, fields, { ...variables[index], name: `Δ${names[index]}`, centre: 0 }, take, isMagnified);
  if (problem.energy.formula === undefined) return single(problem, fields, variables[index], take);
  const ranges = fields.map((field) => rangeOf(valuesWithin(outlined(problem, take(field)))));
  const range = { min: Math.min(...ranges.map(({ min }) => min)), max: Math.max(...ranges.map(({ max }) => max)) };
  return single(problem, fields, fitted(variables[index], range), take);
}

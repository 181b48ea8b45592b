// How a problem is named, on the command line, on the dashboard and in the catalog.
import { cellsIn } from '../model/describe-crystal.ts';
import type { Summary } from '../model/outcomes.ts';
import { describePattern } from '../model/pattern-names.ts';
import { AXIS_NAMES, fieldNamesOf, type Problem, wallsOf } from '../model/problem.ts';
import { type ProblemJson, problemFrom, valueIn } from '../model/problem-json.ts';
import { describeSection } from '../model/section-names.ts';
import { describeTopology, listed } from '../model/shape-names.ts';
import { axesOf, type Scope, type Sweep, type SweepAxis } from '../model/sweep.ts';
import type { Topology } from '../model/topology.ts';
import type { Fit } from '../model/trail.ts';
import { confinedAxes, facesAngledBy, isConfined, numbersOf, RIM, type Wall, wallEntries } from '../model/walls.ts';
import { DEFAULT_FUNCTIONAL, functionalOf, parametersOf } from './registry.ts';

function describeValues(values: readonly unknown[]): string {
  return values.length <= 2 ? values.join(' and ') : `${values[0]} to ${values.at(-1)}`;
}

const LONGEST_SHOWN = 60;

export function shortened(formula: string): string {
  return formula.length <= LONGEST_SHOWN
    ? formula
    : `${formula.slice(0, LONGEST_SHOWN - 2).replace(/ [+-]( \S*)?$/, '')} …`;
}

/** The parameter that sets the width of the interfaces. No one of a formula's is known to. */
export function widthParameter(problem: Problem): string | undefined {
  return fieldNamesOf(problem) ? undefined : Object.keys(parametersOf(problem))[0];
}

/** What to blame for that width, such as "epsilon 0.02". */
export function widthCause(problem: Problem, otherwise: string = 'This energy'): string {
  const { parameters, scales } = problem.energy;
  const name = widthParameter(problem);
  if (name) return `${name} ${parameters[name]}`;
  return scales?.width === undefined ? otherwise : `scales.width ${scales.width}`;
}

export function describeCondition(
  { energy, contactAngle, value = {} }: Wall,
  angles?: readonly number[],
  shown: typeof shortened = shortened,
): string {
  if (energy !== undefined) return `wall energy ${shown(energy)}`;
  if (contactAngle !== undefined) return `contact angle ${describeValues(angles ?? [contactAngle])}`;
  return listed(
    Object.keys(value)
      .sort()
      .map((name) => `${name} held at ${shown(value[name])}`),
  );
}

/** The real walls, and then the axes that have only neutral ones. */
export function describeWalls(json: ProblemJson, axes: readonly SweepAxis[] = []): string | undefined {
  const problem = problemFrom(json);
  const faces = new Map<string, string[]>();
  for (const [face, wall] of wallEntries(problem)) {
    const words = describeCondition(wall, axes.find(({ name }) => facesAngledBy(problem, name).includes(face))?.values);
    faces.set(words, [...(faces.get(words) ?? []), face === RIM ? 'the rim' : face]);
  }
  const real = [...faces].map(([words, named]) => `${words} on ${listed(named)}`);
  const neutral = AXIS_NAMES.filter((_, axis) => wallsOf(problem)?.[axis] && !confinedAxes(problem).includes(axis));
  const mirrors = neutral.length === json.dim ? 'no-flux walls' : `no-flux walls in ${listed(neutral)}`;
  return [...real, ...(neutral.length > 0 ? [mirrors] : [])].join(', ') || undefined;
}

/** Nothing for the unit box. */
function describeRegion(problem: ProblemJson, axes: readonly SweepAxis[]): string | undefined {
  const { cell, shape, radius, inside, lengths } = problem;
  if (cell) return `cell ${cell}`;
  const swept = (...names: string[]): string | undefined => {
    const axis = axes.find(({ name }) => names.includes(name) && !Object.hasOwn(numbersOf(problemFrom(problem)), name));
    return axis && describeValues(axis.values);
  };
  const sides = lengths.map((length, axis) => {
    const values = swept('L', `L${AXIS_NAMES[axis]}`);
    return values ? `(${values})` : String(Number(length.toPrecision(8)));
  });
  if (shape)
    return `${shape} of radius ${swept('radius') ?? radius}${shape === 'cylinder' ? ` and length ${sides[2]}` : ''}`;
  const box = sides.some((side) => side !== '1') && `box ${sides.join('×')}`;
  return [box, inside && `inside ${shortened(inside)}`].filter(Boolean).join(', ') || undefined;
}

/** The energy or the dimension comes first. With a `scope`, of the whole sweep that starts at this problem. */
export function problemParts(problem: ProblemJson, scope?: Scope): string[] {
  const { functional, dim } = problem;
  const [stated, axes] = [problemFrom(problem), scope ? axesOf(scope) : []];
  const means = stated.fields.map(({ name = 'mass', mass }) => [name, mass ?? 'free']);
  const values = [...Object.entries({ ...parametersOf(stated), ...problem.wallParameters }), ...means].map(
    ([name, value]) => `${name} ${describeValues(axes.find((axis) => axis.name === name)?.values ?? [value])}`,
  );
  const energy =
    problem.energy === undefined ? functional !== DEFAULT_FUNCTIONAL && functional : shortened(problem.energy);
  return [energy, `${dim}D`, ...values, describeRegion(problem, axes), describeWalls(problem, axes)].filter(
    (part) => typeof part === 'string',
  );
}

export function describeProblem(problem: ProblemJson, scope?: Scope): string {
  return problemParts(problem, scope).join(', ');
}

/** Where in its campaign's sweep a problem lies, such as "epsilon 0.02, mass 0.3". */
export function describePoint(problem: ProblemJson, scope: Sweep): string {
  return axesOf(scope)
    .map(({ name }) => `${name} ${valueIn(problem, name)}`)
    .join(', ');
}

function wallsKey(problem: Problem): string[] {
  const inOrder = (section: object = {}): unknown[] => Object.entries(section).sort(([a], [b]) => (a < b ? -1 : 1));
  const walls = wallEntries(problem).map(([face, wall]) => [face, wall.energy, wall.contactAngle, inOrder(wall.value)]);
  const { shape, inside, wallParameters } = problem.domain;
  return isConfined(problem) ? [JSON.stringify([shape, inside, walls, inOrder(wallParameters)])] : [];
}

/** Equal for equal problems, in every release: ids are made from it. */
export function problemKey(problem: Problem): string {
  const { dim, lengths, boundary, cell } = problem.domain;
  const box = [
    cell ? `${cell} cell in ${dim}D` : lengths,
    ...(wallsOf(problem) ? [boundary] : []),
    ...wallsKey(problem),
  ];
  const { name, formula, define = {}, scales = {} } = problem.energy;
  const masses = problem.fields.map(({ mass }) => mass ?? 'free');
  const parts = Object.keys(define)
    .sort()
    .map((key) => [key, define[key]]);
  const names = [fieldNamesOf(problem), Object.keys(parametersOf(problem))];
  // Scales name states and set tolerances, so a catalog cannot mix two sets of them.
  const typed =
    formula === undefined ? [] : [JSON.stringify([formula, parts, names, scales.width, scales.wave, scales.phases])];
  return [name, ...typed, ...Object.values(parametersOf(problem)), ...masses, ...box].join('/');
}

/** What a state of this problem with this topology is called, before it is told from others of the same shape. */
export function describeShape(problem: Problem, topology: Topology): string {
  const { phaseNames } = functionalOf(problem);
  if (topology.label) return topology.label;
  return topology.varies ? describeSection(problem, topology, phaseNames) : describeTopology(topology, phaseNames);
}

/** The same for any state. Under a relaxed cell, a crystal with a common name goes by that, and any other by its group too. */
export function shapeNameOf(
  problem: Problem,
  summary: Pick<Summary, 'topology' | 'crystal' | 'pattern' | 'energyError' | 'relaxed'>,
): string {
  const { topology, crystal, pattern, energyError, relaxed } = summary;
  const large = pattern && describePattern(pattern, topology, problem.domain.lengths, functionalOf(problem).phaseNames);
  if (large) return large;
  if (energyError !== undefined) return `${describeShape(problem, topology)} (uncertified)`;
  if (!relaxed || !crystal) return describeShape(problem, topology);
  const group = crystal.spaceGroup ?? crystal.planeGroup;
  const cells = cellsIn(relaxed.lengths, crystal.cell);
  const label = group && (group.number <= 2 && cells === 1 ? `irregular (${group.symbol})` : group.symbol);
  const pieces = describeShape(problem, topology) + (cells > 1 ? `, in ${cells} cells` : '');
  return crystal.phase ?? [label, pieces].filter(Boolean).join(': ');
}

/** What a run records of its own field, whichever state that turns out to be. */
export function ownFigures(problem: Problem, { energy, residual, topology }: Summary): Fit {
  return { energy, residual, orientation: describeShape(problem, topology) };
}

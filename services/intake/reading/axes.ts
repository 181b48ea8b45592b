// An array's axes as it was stored, and what the file and the flags say that each is.
import { stridesOf } from '../../field/indexing.ts';
import { InputError } from '../../model/errors.ts';
import { GRID_AXIS_NAMES, product } from '../../model/problem.ts';
import { type Naming, namingsOf } from './axis-names.ts';
import type { Candidate } from './candidate.ts';
import { type EvenAxis, orderedAxisOf } from './even-axis.ts';
import { asWord } from './names.ts';
import type { Warn } from './stated/statement.ts';

/** An array of its own that gives the coordinates along one axis. */
export interface Ruler {
  name: string;
  /** 0 for x, 1 for y, and so on. */
  direction: number;
  axis: EvenAxis;
  /** Known from a mesh, which varies along that axis of the field alone. Counted from the last. */
  fromEnd?: number;
}

export interface Axis extends Naming {
  side: number;
  ruler?: EvenAxis;
  isEdges?: boolean;
  /** It has coordinates, but only time may be spaced as they are. */
  isUneven?: boolean;
}

/** With those of one sample too. */
export function axesOf({ shape, axisNames, coordinates, rulers, timeAxis }: Candidate): Axis[] {
  const namings = namingsOf(axisNames ?? []);
  return shape.map((side, at) => {
    const positions = side > 1 ? coordinates?.[at] : undefined;
    const ruler = rulers?.[at] ?? (positions && orderedAxisOf(positions));
    return { side, ruler, isUneven: positions && !ruler, ...namings[at], ...(at === timeAxis && { role: 't' }) };
  });
}

export function reshaped(axes: Axis[], shape: number[]): Axis[] {
  const [sides, wanted] = [axes.map(({ side }) => side), shape.filter((side) => side !== 1)];
  if (product(shape) !== product(sides))
    throw new InputError(`It holds ${product(sides)} numbers, but --shape ${shape} needs ${product(shape)}.`);
  if (String(sides) === String(wanted)) return axes;
  // An axis may be split in several; any other change would scramble the samples.
  const cuts = stridesOf(wanted);
  if (!stridesOf(sides).every((stride) => cuts.includes(stride)))
    throw new InputError(
      `Its shape is ${sides.join('×')}, which --shape ${shape} would scramble. Leave it out; --axes y,x exchanges axes.`,
    );
  return wanted.map((side) => ({ side }));
}

/** Whether two lists of roles agree on which axis is time, and on the order of the others. x,z is x,y by another name. */
function contradicts(stated: readonly (string | undefined)[], given: readonly string[]): boolean {
  const rank = (role: string): number => GRID_AXIS_NAMES.indexOf(role);
  return stated.some(
    (role, at) =>
      role &&
      ((role === 't') !== (given[at] === 't') ||
        stated.some((other, each) => other && rank(role) < rank(other) !== rank(given[at]) < rank(given[each]))),
  );
}

/** By the user's word, which overrules the file's. */
export function nameAxes(axes: Axis[], names: string[], warn: Warn): void {
  const spatial = names.filter((name) => name !== 't');
  const isValid = new Set(names).size === names.length && spatial.every((name) => GRID_AXIS_NAMES.includes(name));
  if (!isValid || names.length !== axes.length)
    throw new InputError(
      `Its shape is ${axes.map(({ side }) => side).join('×')}, so --axes needs ${axes.length} different letters of t, ${GRID_AXIS_NAMES.join(', ')}.`,
    );
  const stated = axes.map(({ role }) => role);
  if (contradicts(stated, names)) {
    const own = axes.map(({ label, role }) => asWord(label ?? role ?? 'unnamed')).join(', ');
    warn(`The file gives its axes as (${own}), and --axes ${names} overrules that.`);
  }
  for (const [at, axis] of axes.entries()) axis.role = names[at];
}

function fits({ axis }: Ruler, { side }: Axis): boolean {
  return axis.side === side || axis.side === side + 1;
}

/** Gives an axis to each coordinate array that can have no other, and returns the rest. */
export function attachEvident(axes: Axis[], rulers: readonly Ruler[]): Ruler[] {
  return rulers.filter((ruler) => {
    const role = GRID_AXIS_NAMES[ruler.direction];
    const own = ruler.fromEnd ? axes.slice(-ruler.fromEnd).slice(0, 1) : axes;
    const [axis, ...more] = own.filter((each) => fits(ruler, each));
    if (
      rulers.length === 1 ||
      !axis ||
      more.length > 0 ||
      axis.ruler ||
      axes.some((each) => each.role === role) ||
      axis.role
    )
      return true;
    Object.assign(axis, { role, ruler: ruler.axis, isEdges: ruler.axis.side > axis.side });
    return false;
  });
}

/** Gives each coordinate array its axis: by the mesh, by the user's word, or by its length. */
export function attachRulers(axes: Axis[], loose: readonly Ruler[], rulers: readonly Ruler[]): void {
  for (const ruler of loose) {
    const role = GRID_AXIS_NAMES[ruler.direction];
    if (axes.some((axis) => axis.role === role && axis.ruler)) continue;
    const free = axes.filter((axis) => !axis.ruler && (axis.role ?? role) === role && fits(ruler, axis));
    const exact = free.filter(({ side }) => side === ruler.axis.side);
    const possible = ruler.fromEnd
      ? free.filter((axis) => axis === axes.at(-Number(ruler.fromEnd)))
      : exact.length > 0
        ? exact
        : free;
    const differs = (other: Ruler): boolean =>
      other.axis.side === ruler.axis.side && Math.abs(other.axis.spacing / ruler.axis.spacing - 1) > 1e-3;
    if (possible.length > 1 && rulers.some(differs))
      throw new InputError(
        `Nothing shows which of its axes ${asWord(ruler.name)} runs along. Give --axes x,y if it is indexed u[x, y], or --axes y,x if it is u[y, x], as meshgrid makes it.`,
      );
    if (possible.length > 0)
      Object.assign(possible[0], { role, ruler: ruler.axis, isEdges: ruler.axis.side > possible[0].side });
  }
  // A square grid is often saved with one vector for all its axes.
  const [only] = axes.filter(({ ruler }) => ruler === rulers[0]?.axis);
  if (rulers.length !== 1 || !only) return;
  for (const axis of axes)
    if (axis.role !== 't' && !axis.ruler && axis.side === only.side)
      Object.assign(axis, { ruler: only.ruler, isEdges: only.isEdges });
}

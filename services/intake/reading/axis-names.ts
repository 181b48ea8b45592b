// What the names of an array's dimensions say that its axes are.
import { GRID_AXIS_NAMES } from '../../model/problem.ts';
import { axisNamed, namesTime } from './names.ts';

const TIME = /time|snap|step|frame|iter|record|cycle|^(nt|it|rec|t_\w+|write_?number)$/i;
const LETTERED = /^(?:n|i|dim_?|n_|num_|axis_?)?([xyz])(?:[cfthu]|dim|axis|[_ -].*)?$/i;
const NUMBERED = /^x_?([0-3])$/i;
const GEOGRAPHIC = [
  /^(lon|longitude|west_east)$/i,
  /^(lat|latitude|south_north)$/i,
  /^(depth|height|lev|level|altitude|bottom_top)$/i,
];
/** What libraries call a dimension that was given no name. */
const UNNAMED = /^((phony_)?dim|axis|d)_?\d+$/i;

/** `role` is "t", "x", "y" and so on. A `label` without one is a name that means nothing here. */
export interface Naming {
  role?: string;
  label?: string;
}

function roleOf(name: string, firstNumber: number): string | undefined {
  const digit = NUMBERED.exec(name)?.[1];
  if (digit) return GRID_AXIS_NAMES[Number(digit) - firstNumber];
  const direction = axisNamed(name) ?? GEOGRAPHIC.findIndex((pattern) => pattern.test(name));
  if (direction >= 0) return GRID_AXIS_NAMES[direction];
  return LETTERED.exec(name)?.[1].toLowerCase() ?? (namesTime(name) || TIME.test(name) ? 't' : undefined);
}

/** `names` has all that each axis is called, the most telling first. */
export function namingsOf(names: readonly (readonly string[])[]): Naming[] {
  const firstNumber = names.flat().some((name) => NUMBERED.exec(name)?.[1] === '0') ? 0 : 1;
  const labels = names.map((each) => each.find((name) => !UNNAMED.test(name)));
  const plain = names.map((each) => each.map((name) => roleOf(name, firstNumber)).find(Boolean));
  // Beside x and y, an index named k may count anything.
  const isIndexed = plain.every((role) => !role || role === 't');
  const indexed = (label: string = ''): string | undefined =>
    isIndexed ? GRID_AXIS_NAMES['ijk'.indexOf(/^n?([ijk])$/i.exec(label)?.[1].toLowerCase() ?? '?')] : undefined;
  const roles = plain.map((role, axis) => role ?? indexed(labels[axis]));
  // A square array may use one dimension twice.
  return roles.map((role, axis) =>
    role && roles.filter((each) => each === role).length > 1 ? {} : { role, label: labels[axis] },
  );
}

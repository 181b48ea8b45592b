// What other codes call the columns and arrays that are not the field.

import { GRID_AXIS_NAMES } from '../../model/problem.ts';
import { inShellQuotes } from '../../model/shell.ts';

const PLACE = '(?:points?|coord(?:inate)?s?|pos(?:ition)?|cell ?cent(?:er|re)s?|grid|mesh)';
const LETTERED = new RegExp(`^(?:${PLACE}[ _.:]?)?([xyzw])(?:\\1|s|[ _.:]?${PLACE})?$`);
const NUMBERED = new RegExp(`^${PLACE}[ _.:]?([0-2])$`);
const TIME =
  /^(tt?|ts|t_?(out|save|eval|list|vals)|((sim(ulation)?|wall|output|save)[ _]?)?times?|time[ _]?steps?|steps?|frames?|iter(ation)?s?)$/;
const BOOKKEEPING =
  /^(|[ijk]|i[xyz]|idx?|index|(global|cell)_?ind(ex|ices)|unnamed: \d+|(point|cell|node|elem(ent)?|processor)[ _]?id|node|arc_length|points_magnitude|structured coordinates:\d|vtk\w+)$/;
const FIELD = /^(u|c|phi|psi|eta|conc(entration)?|field|values?)$/;

/** Without the group that holds it, its units, or its case. */
function plain(name: string): string {
  return name
    .replace(/\s*[([].*/, '')
    .replace(/^.*\//, '')
    .toLowerCase();
}

/** 0 for "x", "X (nm)" or "Points:0", 1 for "y", and so on. */
export function axisNamed(name: string): number | undefined {
  const letter = LETTERED.exec(plain(name))?.[1];
  const digit = NUMBERED.exec(plain(name))?.[1];
  return letter ? GRID_AXIS_NAMES.indexOf(letter) : digit ? Number(digit) : undefined;
}

export function namesTime(name: string): boolean {
  return TIME.test(plain(name));
}

export function namesBookkeeping(name: string): boolean {
  return BOOKKEEPING.test(plain(name));
}

export function namesField(name: string): boolean {
  return FIELD.test(plain(name));
}

/** As one word of a shell's command line. Control characters, which a terminal would obey, are left out. */
export function asWord(name: string): string {
  const shown = name.replace(/\p{Cc}/gu, '').slice(0, 200);
  return /^[\w./:][\w./:-]*$/.test(shown) ? shown : inShellQuotes(shown);
}

/** The path of an array, up to its own name. */
export function groupOf(name: string): string {
  return name.replace(/[^/]*$/, '');
}

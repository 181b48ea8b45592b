// The words for readings of the variable.
import { reduce } from '../../functional/reduced.ts';
import { functionalOf } from '../../functional/registry.ts';
import { roundest } from '../../input/numbers.ts';
import { mapsPhases } from '../judging/levels.ts';
import type { Variable } from '../judging/reading.ts';
import { about, type Subject } from '../judging/subject.ts';

/** Whether it can be given as --phases, which does not go with a --scale or an --offset that was given. */
export function isMapping({ problem, variable: given }: Subject, { phases }: Variable): boolean {
  const isScaled = !given.phases && (given.scale !== 1 || given.offset !== 0);
  return phases !== undefined && mapsPhases(problem) && !isScaled;
}

function scaleFlags({ variable: given }: Subject, { scale, offset }: Variable): string {
  return `--scale ${about(scale, 10)}${offset || given.offset ? ` --offset ${about(offset, 10)}` : ''}`;
}

/** `plain` is in the variable that the flags give. */
export function variableFlags(plain: Subject, variable: Variable): string {
  return isMapping(plain, variable) ? `--phases ${variable.phases}` : scaleFlags(plain, variable);
}

export function warnOfVariable(plain: Subject, variable: Variable): string {
  return `It would be nearly steady if its phases were ${variable.phases?.join(' and ')}. If they are, give ${variableFlags(plain, variable)}.`;
}

/** `other` suits the field better, if any does. */
export function askVariable(plain: Subject, other?: Variable): string {
  const { problem, appearance, inFile } = plain;
  const { name, variable: letter, parameters } = functionalOf(problem);
  const levels = [appearance.low, appearance.high].map(({ value }) => inFile(value));
  const [low, high] = levels.map((level) => about(roundest(level, 1e-3 * Math.abs(levels[1] - levels[0]))));
  const check = `Check ${Object.keys(parameters).join(', ')}, or rescale it to the ${letter} of ${name}`;
  if (!other)
    return `Its values run from ${low} to ${high}, which ${name} would not give. ${check} with --scale and --offset.`;
  const flags = variableFlags(plain, other);
  if (!other.phases || !Number.isFinite(functionalOf(problem).mass(problem.energy.parameters).below)) {
    const meaning = other.meaning ? `, so it seems to be ${other.meaning}` : '';
    return `It suits ${name} far better at another scale, ${about(other.scale, 4)} times its own${meaning}. ${check} with ${flags}.`;
  }
  const { centre, half } = reduce(problem);
  const expected = (mapsPhases(problem) ? [-1, 1].map(inFile) : [centre - half, centre + half]).map((each) =>
    about(each),
  );
  const seen = `Its values run from ${low} to ${high}, so its phases seem to be ${other.phases.join(' and ')}, and not ${expected.join(' and ')}.`;
  if (mapsPhases(problem)) return `${seen} Give ${flags} to map them to -1 and 1, or its true phases if they differ.`;
  if ('phases' in parameters && !plain.variable.offset && plain.variable.scale === 1)
    return `${seen} Give --phases ${other.phases} if its well lies there, or ${flags} to move it to this well.`;
  return `${seen} ${check} with ${flags}.`;
}

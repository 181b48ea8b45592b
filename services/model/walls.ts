// What a problem's walls and shape are, and the numbers in them that a sweep can vary.

import { AXIS_NAMES, type Problem, valuesOf } from './problem.ts';

export type Wall = NonNullable<Problem['domain']['walls']>[string];
export type RoundShape = NonNullable<Problem['domain']['shape']>;

/** A shape's surface. */
export const RIM = 'rim';
const ANGLE = 'contactAngle';

/** Of a face of the box, such as "y-". */
export function faceOf(face: string): { axis: number; isHigh: boolean } {
  return { axis: AXIS_NAMES.indexOf(face.slice(0, -1)), isHigh: face.endsWith('+') };
}

/** "y" is both "y-" and "y+". */
export function facesNamed(key: string): string[] {
  return AXIS_NAMES.includes(key) ? [`${key}-`, `${key}+`] : [key];
}

/** Those that are more than mirrors, in a fixed order: a database does not keep that of keys. */
export function wallEntries({ domain: { walls = {} } }: Pick<Problem, 'domain'>): [face: string, wall: Wall][] {
  const rank = (face: string): number => 2 * faceOf(face).axis + Number(faceOf(face).isHigh);
  return Object.entries(walls).sort(([a], [b]) => rank(a) - rank(b));
}

/** Whether it fills only a part of its box: a round one, or that inside a formula. */
export function hasShape({ domain }: Problem): boolean {
  return domain.shape !== undefined || domain.inside !== undefined;
}

/** Whether it has a shape, or a wall that is more than a mirror. */
export function isConfined(problem: Problem): boolean {
  return problem.domain.walls !== undefined || hasShape(problem);
}

/** Whether its energy may converge only as a power of the grid: inside a formula, or where held values have kinks. */
export function mayConvergeSlowly(problem: Problem): boolean {
  return problem.domain.inside !== undefined || wallEntries(problem).some(([, { value }]) => value !== undefined);
}

/** The axes of the box along which a shape is round. */
export function roundAxes({ domain: { shape } }: Pick<Problem, 'domain'>): number[] {
  return shape ? [0, 1, ...(shape === 'ball' ? [2] : [])] : [];
}

/** Those that end in a real wall, or in the rim. */
export function confinedAxes(problem: Problem): number[] {
  if (problem.domain.inside !== undefined) return [...problem.domain.lengths.keys()];
  const flat = wallEntries(problem).flatMap(([face]) => (face === RIM ? [] : [faceOf(face).axis]));
  return [...new Set([...roundAxes(problem), ...flat])];
}

/** The same energy in the same box, between mirrors. */
export function unconfined(problem: Problem): Problem {
  const { walls: _, shape: _shape, inside: _inside, wallParameters: _numbers, ...domain } = problem.domain;
  return { ...problem, domain };
}

/** "contactAngle" is that of every face which has one, and "contactAngle.y-" that of one. */
export function angleName(key?: string): string {
  return key ? `${ANGLE}.${key}` : ANGLE;
}

/** The axes whose side it is, if it names one: "Lx", "L" for all, or "radius". */
function axesSizedBy(problem: Problem, name: string): number[] {
  if (name === 'radius') return roundAxes(problem);
  return [...problem.domain.lengths.keys()].filter((axis) => name === 'L' || name === `L${AXIS_NAMES[axis]}`);
}

export function facesAngledBy(problem: Problem, name: string): string[] {
  const angled = wallEntries(problem).flatMap(([face, wall]) => (wall.contactAngle === undefined ? [] : [face]));
  if (name === ANGLE) return angled;
  return name.startsWith(`${ANGLE}.`) ? facesNamed(name.slice(ANGLE.length + 1)) : [];
}

/** The parameters and the means, with those of the walls. */
export function numbersOf(problem: Problem): Record<string, number | number[]> {
  return { ...valuesOf(problem), ...problem.domain.wallParameters };
}

/** A side, the radius, a contact angle or a wall's parameter, by the name that a sweep has for it. */
export function domainValue(problem: Problem, name: string): number | undefined {
  const { lengths, walls, wallParameters = {} } = problem.domain;
  if (Object.hasOwn(wallParameters, name)) return wallParameters[name];
  const [[axis], [face]] = [axesSizedBy(problem, name), facesAngledBy(problem, name)];
  if (axis !== undefined) return lengths[axis] / (name === 'radius' ? 2 : 1);
  return face === undefined ? undefined : walls?.[face]?.contactAngle;
}

export function withDomainValue(problem: Problem, name: string, value: number): Problem {
  const { domain } = problem;
  const changed = (change: Partial<Problem['domain']>): Problem => ({ ...problem, domain: { ...domain, ...change } });
  if (Object.hasOwn(domain.wallParameters ?? {}, name))
    return changed({ wallParameters: { ...domain.wallParameters, [name]: value } });
  const axes = axesSizedBy(problem, name);
  if (axes.length > 0)
    return changed({
      lengths: domain.lengths.map((each, axis) => (axes.includes(axis) ? value * (name === 'radius' ? 2 : 1) : each)),
    });
  const angled = facesAngledBy(problem, name).map((face) => [face, { contactAngle: value }]);
  return changed({ walls: { ...domain.walls, ...Object.fromEntries(angled) } });
}

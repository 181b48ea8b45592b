// How a 3D crystal can lie in a fixed box: each of the box's periods must be one of its translations, a little strained.

import { type Problem, periodsOf, wallsOf } from '../../../model/problem.ts';
import type { Prototype } from './prototypes.ts';
import type { Point } from './sites.ts';
import { overlapIn, type Symmetries, scaled, sum, symmetriesOf } from './symmetries.ts';

/** Both are in periods of the crystal's own box. */
export interface Placement {
  /** What lies along each side of the box. */
  edges: Point[];
  corner: Point;
}

export interface Fit extends Placement {
  /** The share by which it changes a wave's length, in root mean square over all directions. */
  strain: number;
}

export interface Slack {
  mostStrain: number;
  /** The share by which the crystal's size may be off. So much of an even stretch counts as none. */
  doubt: number;
}

/** A translation for one period of the box. Between walls, that is the box and its image. */
interface Edge {
  step: Point;
  length: number;
  /** The logarithm of that length over the period. */
  stretch: number;
  /** Between walls, a point on the mirror plane that it starts from. */
  through?: Point;
}

/** How many choices the search follows for the first axis, the second and the third. */
const BRANCHES = [24, 8, 2];
/** No side is strained by more than this many times the limit on the whole. */
const ONE_SIDE = 2;
/** A cosine. Relaxed sides keep their symmetric ratios only this well. */
const AT_RIGHT_ANGLES = 3e-3;

function cross([a, b, c]: Point, [d, e, f]: Point): Point {
  return [b * f - c * e, c * d - a * f, a * e - b * d];
}

class Fitter {
  constructor(
    private readonly symmetries: Symmetries,
    private readonly sides: Point,
    private readonly slack: Slack,
  ) {}

  /** The choices that go on from these, with the axes that have walls first. */
  extend(chosen: Edge[], choicesFor: ((chosen: Edge[]) => Edge[])[]): Edge[][] {
    if (chosen.length === 3) return [chosen];
    return choicesFor[chosen.length](chosen)
      .filter((edge) => chosen.every((each) => this.mayMeet(each, edge)))
      .map((edge) => ({ edge, strain: this.strainOf([...chosen, edge]) }))
      .filter(({ strain }) => strain <= this.slack.mostStrain)
      .sort((a, b) => a.strain - b.strain)
      .slice(0, BRANCHES[chosen.length])
      .flatMap(({ edge }) => this.extend([...chosen, edge], choicesFor));
  }

  strainOf(edges: readonly Edge[]): number {
    const even = edges.reduce((total, { stretch }) => total + stretch, 0) / edges.length;
    const excused = Math.sign(even) * Math.min(this.slack.doubt, Math.abs(even));
    let trace = 0;
    let squares = 0;
    for (const one of edges) {
      const stretch = one.stretch - excused;
      trace += stretch;
      squares += stretch ** 2;
      for (const other of edges) if (other !== one) squares += (this.cosineOf(one, other) / 2) ** 2;
    }
    return Math.sqrt((2 * squares + trace ** 2) / 15);
  }

  /** From one mirror plane to a parallel one, and as far again. */
  betweenMirrors(period: number): Edge[] {
    return this.symmetries.mirrors.flatMap(({ normal, through }) => {
      const fewer = Math.floor(period / this.lengthOf(normal));
      return [fewer, fewer + 1].filter(Boolean).map((count) => this.edgeOf(scaled(normal, count), period, through));
    });
  }

  /** The translations of about this length, less their opposites. With `isFirst`, less all their mirror images. */
  around(period: number, isFirst: boolean): Edge[] {
    const [a, b, c] = this.sides;
    const reach = Math.min((ONE_SIDE * this.slack.mostStrain + this.slack.doubt) * period, Math.max(a, b, c) / 2);
    const [near, far] = [period - reach, period + reach];
    const from = (offset: number, side: number): number => offset - (isFirst ? 0 : Math.ceil(far / side));
    const edges: Edge[] = [];
    for (const [dx, dy, dz] of this.symmetries.centrings) {
      for (let x = from(dx, a); a * x <= far; x++) {
        for (let y = from(dy, b); b * y <= far; y++) {
          const flat = (a * x) ** 2 + (b * y) ** 2;
          const least = Math.ceil(Math.sqrt(Math.max(0, near ** 2 - flat)) / c - dz) + dz;
          for (let z = least; flat + (c * z) ** 2 <= far ** 2; z++) edges.push(this.edgeOf([x, y, z], period));
        }
      }
    }
    return edges;
  }

  /** The translations nearest to the one of this length that would stand upright on both. */
  upright(period: number, [one, other]: Edge[]): Edge[] {
    const normal = cross(one.step, other.step).map((each, axis) => each / this.sides[axis] ** 2);
    const ideal = scaled(normal, period / this.lengthOf(normal));
    return this.symmetries.centrings
      .map((centring) => ideal.map((each, axis) => Math.round(each - centring[axis]) + centring[axis]))
      .map((step) => this.edgeOf(step, period));
  }

  /** A shear across a wall would spoil the mirror. */
  private mayMeet(one: Edge, other: Edge): boolean {
    return (
      Math.abs(this.cosineOf(one, other)) <= (one.through ? AT_RIGHT_ANGLES : 2 * ONE_SIDE * this.slack.mostStrain)
    );
  }

  private edgeOf(step: Point, period: number, through?: Point): Edge {
    const length = this.lengthOf(step);
    return { step, length, stretch: Math.log(length / period), through };
  }

  private lengthOf(step: Point): number {
    return Math.sqrt(overlapIn(this.sides, step, step));
  }

  private cosineOf(one: Edge, other: Edge): number {
    return overlapIn(this.sides, one.step, other.step) / (one.length * other.length);
  }
}

/** Least strained first, and each once however it is turned. `sides` are the crystal's own. */
export function fitsOf(problem: Problem, prototype: Prototype, sides: Point, slack: Slack): Fit[] {
  const fitter = new Fitter(symmetriesOf(prototype), sides, slack);
  const [periods, walls = [false, false, false]] = [periodsOf(problem), wallsOf(problem)];
  // The longest side has the most translations, so it is left to follow from the other two.
  const order = [0, 1, 2].sort((a, b) => Number(walls[b]) - Number(walls[a]) || periods[a] - periods[b]);
  const choicesFor = order.map((axis, place): ((chosen: Edge[]) => Edge[]) => {
    if (place === 2 && !walls[axis]) return (chosen) => fitter.upright(periods[axis], chosen);
    const edges = walls[axis] ? fitter.betweenMirrors(periods[axis]) : fitter.around(periods[axis], place === 0);
    return () => edges;
  });

  const distinct = new Map<string, Fit>();
  for (const chosen of fitter.extend([], choicesFor)) {
    const edges = walls.map((isWall, axis) => scaled(chosen[order.indexOf(axis)].step, isWall ? 1 / 2 : 1));
    const corner = chosen.reduce<Point>((point, { through }) => (through ? sum(point, through) : point), [0, 0, 0]);
    const cells = Math.abs(overlapIn([1, 1, 1], edges[0], cross(edges[1], edges[2])));
    const strain = fitter.strainOf(chosen);
    const key = `${cells} ${strain.toFixed(4)}`;
    if (!distinct.has(key)) distinct.set(key, { edges, corner, strain });
  }
  return [...distinct.values()].sort((a, b) => a.strain - b.strain);
}

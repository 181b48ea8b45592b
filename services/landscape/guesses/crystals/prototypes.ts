// The known crystals, each in its own rectangular box, and with no problem in mind.

import { product } from '../../../model/problem.ts';
import { A15, BCC, C14, C15, FCC, HCP, type Point, SIGMA, SIMPLE_CUBIC, Z } from './sites.ts';

interface Motif {
  /** In leading waves: one side for layers, two for a flat lattice. */
  sides: number[];
  /** Highest in the middle of the lesser phase's domains. The point is in periods of the box. */
  heightAt(point: Point): number;
}

export interface Prototype extends Motif {
  /** As a state of it is named. */
  name: string;
  /** The lopsidedness between which crystals of its kind are the lowest, in weak segregation or in strong. */
  window: readonly [number, number];
  /** Within that window. */
  promise: number;
}

const ROOT_3 = Math.sqrt(3);
/** In leading waves cubed. It is that of bcc, and other packings are within a tenth of it. */
const VOLUME_OF_A_SPHERE = Math.SQRT2;
const CLOSE_PACKED = [1, ROOT_3, Math.sqrt(8 / 3)];
const CUBE = [1, 1, 1];

const [sin, cos] = [Math.sin, Math.cos].map(
  (wave) =>
    (turns: number): number =>
      wave(2 * Math.PI * turns),
);

function packing(sites: readonly Point[], proportions: readonly number[]): Motif {
  const scale = Math.cbrt((VOLUME_OF_A_SPHERE * sites.length) / product(proportions));
  const sides = proportions.map((each) => scale * each);
  return {
    sides,
    heightAt(point) {
      let nearest = Number.POSITIVE_INFINITY;
      for (const site of sites) {
        let square = 0;
        for (let axis = 0; axis < 3; axis++) {
          const gap = point[axis] - site[axis];
          square += (sides[axis] * (gap - Math.floor(gap + 0.5))) ** 2;
        }
        nearest = Math.min(nearest, square);
      }
      return -Math.sqrt(nearest);
    },
  };
}

/** A sum over the three turns of the axes. */
function cubic(side: number, term: (x: number, y: number, z: number) => number): Motif {
  return { sides: [side, side, side], heightAt: ([x, y, z]) => term(x, y, z) + term(y, z, x) + term(z, x, y) };
}

const LAYERS: Motif = { sides: [1], heightAt: ([x]) => cos(x) };
const HEXAGONS: Motif = { sides: [2 / ROOT_3, 2], heightAt: ([x, y]) => cos(2 * y) + 2 * cos(x) * cos(y) };
const SQUARES: Motif = { sides: [1, 1], heightAt: ([x, y]) => cos(x) + cos(y) + (cos(x) * cos(y)) / 2 };
const SINGLE_GYROID = cubic(Math.SQRT2, (x, y) => sin(x) * cos(y));
const DOUBLE_GYROID = cubic(Math.sqrt(6), (x, y, z) => 4 * sin(2 * x) * cos(y) * sin(z) - cos(2 * x) * cos(2 * y));
const DOUBLE_DIAMOND = cubic(1.55, (x, y, z) => 3 * sin(x) * sin(y) + 2 * cos(x) * cos(y) * cos(z));
const FDDD: Motif = {
  sides: [2 / ROOT_3, 4 / ROOT_3, 4],
  heightAt: ([x, y, z]) =>
    cos(x) * cos(y) * cos(z) + sin(x) * sin(y) * sin(z) + 0.6 * cos(2 * y) * cos(2 * z) + 0.3 * cos(4 * z),
};

const WINDOWS = {
  layers: [0, 0.45],
  networks: [0.3, 0.6],
  tubes: [0.4, 1],
  spheres: [0.9, Number.POSITIVE_INFINITY],
} as const;

function prototype(name: string, motif: Motif, kind: keyof typeof WINDOWS, promise: number): Prototype {
  return { name, ...motif, window: WINDOWS[kind], promise };
}

export const PROTOTYPES: readonly Prototype[] = [
  prototype('lamellar', LAYERS, 'layers', 0.9),
  prototype('hexagonal', HEXAGONS, 'tubes', 0.9),
  prototype('square', SQUARES, 'tubes', 0.1),
  prototype('double gyroid', DOUBLE_GYROID, 'networks', 0.85),
  prototype('Fddd', FDDD, 'networks', 0.5),
  prototype('double diamond', DOUBLE_DIAMOND, 'networks', 0.2),
  prototype('single gyroid', SINGLE_GYROID, 'networks', 0.1),
  prototype('bcc', packing(BCC, CUBE), 'spheres', 0.9),
  prototype('fcc', packing(FCC, CUBE), 'spheres', 0.7),
  prototype('hcp', packing(HCP, CLOSE_PACKED), 'spheres', 0.65),
  prototype('σ', packing(SIGMA, [1, 1, 0.525]), 'spheres', 0.55),
  prototype('A15', packing(A15, CUBE), 'spheres', 0.55),
  prototype('C14', packing(C14, CLOSE_PACKED), 'spheres', 0.35),
  prototype('C15', packing(C15, CUBE), 'spheres', 0.35),
  prototype('Z', packing(Z, [1, ROOT_3, 1]), 'spheres', 0.3),
  prototype('simple cubic', packing(SIMPLE_CUBIC, CUBE), 'spheres', 0.1),
];

export function prototypeNamed(name: string | undefined): Prototype | undefined {
  return PROTOTYPES.find((each) => each.name === name);
}

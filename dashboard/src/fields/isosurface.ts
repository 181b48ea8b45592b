import { BufferGeometry, Float32BufferAttribute } from 'three';
import { triTable } from 'three/addons/objects/MarchingCubes.js';
import type { Field } from '../../../services/model/problem.ts';
import type { Solid } from '../../../services/pictures/colours.ts';
import { indicesAcross, placeOf, sampleAt } from '../../../services/pictures/samples.ts';

/** The numbering that three.js's table of marching-cubes triangles assumes. */
const CORNERS = [0, 1].flatMap((z) => [
  [0, 0, z],
  [1, 0, z],
  [1, 1, z],
  [0, 1, z],
]);
const EDGES = [
  ...[0, 4].flatMap((base) => [0, 1, 2, 3].map((corner) => [base + corner, base + ((corner + 1) % 4)])),
  ...[0, 1, 2, 3].map((corner) => [corner, corner + 4]),
];

/** The solid's surface from face to face, so that it meets a wall, or its next copy. Normals point out of it. */
export function isosurface(field: Field, { level, sign }: Solid): BufferGeometry {
  const { shape, lengths, values } = field;
  const spacings = lengths.map((length, axis) => length / shape[axis]);
  // Slopes reach two samples beyond each end.
  const [xs, ys, zs] = [shape[1] * shape[2], shape[2], 1].map((stride, axis) =>
    Array.from({ length: shape[axis] + 4 }, (_, index) => stride * sampleAt(field, axis, index - 2)),
  );
  const depth = (i: number, j: number, k: number): number => sign * (values[xs[i + 2] + ys[j + 2] + zs[k + 2]] - level);
  const place = (node: number[]): number[] => node.map((index, axis) => placeOf(field, axis, index));
  const outward = ([i, j, k]: number[]): number[] => [
    (depth(i - 1, j, k) - depth(i + 1, j, k)) / spacings[0],
    (depth(i, j - 1, k) - depth(i, j + 1, k)) / spacings[1],
    (depth(i, j, k - 1) - depth(i, j, k + 1)) / spacings[2],
  ];
  const positions: number[] = [];
  const normals: number[] = [];
  const addVertex = (cell: number[], edge: number): void => {
    const [from, to] = EDGES[edge].map((corner) => cell.map((index, axis) => index + CORNERS[corner][axis]));
    const start = depth(from[0], from[1], from[2]);
    const share = start / (start - depth(to[0], to[1], to[2]));
    const mix = (a: number[], b: number[]): number[] => a.map((each, axis) => each + share * (b[axis] - each));
    positions.push(...mix(place(from), place(to)));
    normals.push(...mix(outward(from), outward(to)));
  };
  const cells = shape.map((_, axis) => indicesAcross(field, axis).slice(0, -1));
  for (const i of cells[0]) {
    for (const j of cells[1]) {
      for (const k of cells[2]) {
        let outside = 0;
        for (let corner = 0; corner < 8; corner++) {
          const offset = CORNERS[corner];
          if (depth(i + offset[0], j + offset[1], k + offset[2]) <= 0) outside |= 1 << corner;
        }
        for (let at = 16 * outside; triTable[at] !== -1; at++) addVertex([i, j, k], triTable[at]);
      }
    }
  }
  const geometry = new BufferGeometry();
  geometry.setAttribute('position', new Float32BufferAttribute(positions, 3));
  geometry.setAttribute('normal', new Float32BufferAttribute(normals, 3));
  geometry.normalizeNormals();
  return geometry;
}

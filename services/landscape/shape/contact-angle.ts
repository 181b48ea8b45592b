// A droplet's contact angle, as an experiment reads it: from the circle or sphere that fits its surface away from the wall.

import { Matrix, solve } from 'ml-matrix';
import { coordinatesOf, stridesOf } from '../../field/indexing.ts';
import { reduce } from '../../functional/reduced.ts';
import { firstSample, type Problem, type ReducedField } from '../../model/problem.ts';
import type { Topology } from '../../model/topology.ts';
import { faceOf } from '../../model/walls.ts';
import { facesTouched } from './wall-names.ts';

/** In widths. Nearer than this, the wall bends the surface. */
const CLEARANCE = 2;
const LEAST_POINTS = 8;

/** Where the field passes 0 between neighbouring samples. The droplet must not lie across a periodic end. */
function surfaceOf(field: ReducedField): number[][] {
  const { shape, lengths, values } = field;
  const points: number[][] = [];
  for (const [axis, stride] of stridesOf(shape).entries())
    for (let at = 0; at + stride < values.length; at++) {
      if (values[at] > 0 === values[at + stride] > 0) continue;
      const cells = coordinatesOf(at, shape);
      if (cells[axis] === shape[axis] - 1) continue;
      cells[axis] += values[at] / (values[at] - values[at + stride]);
      points.push(cells.map((cell, each) => ((cell + firstSample(field, each)) * lengths[each]) / shape[each]));
    }
  return points;
}

/** In degrees, inside the high phase. Only one centred droplet of one field, on one wall, has one. */
export function contactAngleOf(problem: Problem, field: ReducedField, topology: Topology): number | undefined {
  const { morphology, enclosed, phases } = topology;
  const { dim, lengths, walls = {} } = problem.domain;
  const contacts = phases[Number(enclosed > 0)]?.contacts ?? [];
  if (morphology !== 'droplet' || contacts.length !== 1 || problem.fields.length > 1) return undefined;
  const touched = facesTouched(contacts[0], dim);
  const faces = touched.length > 1 ? touched.filter((face) => face in walls) : touched;
  if (faces.length !== 1) return undefined;
  const { axis, isHigh } = faceOf(faces[0]);
  const heightOf = (point: readonly number[]): number => (isHigh ? lengths[axis] - point[axis] : point[axis]);
  const points = surfaceOf(field).filter((point) => heightOf(point) > CLEARANCE * reduce(problem).width);
  if (points.length < LEAST_POINTS) return undefined;
  // |p|² = 2 c·p + r² − |c|² is linear in its unknowns.
  const squareOf = (point: readonly number[]): number => point.reduce((sum, each) => sum + each ** 2, 0);
  const fit = solve(
    new Matrix(points.map((point) => [...point.map((each) => 2 * each), 1])),
    Matrix.columnVector(points.map(squareOf)),
    true,
  ).to1DArray();
  const centre = fit.slice(0, dim);
  const inside = (Math.acos(-heightOf(centre) / Math.sqrt(fit[dim] + squareOf(centre))) * 180) / Math.PI;
  return Number.isNaN(inside) ? undefined : enclosed > 0 ? inside : 180 - inside;
}

import { type Field, firstSample } from '../../model/problem.ts';
import { boxEdges, type Edge } from './box.ts';
import { SCREEN_RIGHT, SCREEN_UP, TO_EYE } from './camera.ts';
import { divergingColour, isFlat, type Rgb, type Solid } from './colours.ts';
import { hatchOpacity, STRIPES_ON_A_SIDE } from './hatch.ts';
import { GUIDE_COLOUR, Raster } from './raster.ts';
import { sampleAt } from './samples.ts';

type Point = readonly number[];
type Sampler = (x: number, y: number, z: number) => number;

const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const along = (from: Point, direction: Point, distance: number): Point =>
  from.map((each, axis) => each + distance * direction[axis]);

function unit(vector: Point): Point {
  return along([0, 0, 0], vector, 1 / (Math.sqrt(dot(vector, vector)) || 1));
}

const TO_LIGHT = unit(along(along(TO_EYE, SCREEN_UP, 0.8), SCREEN_RIGHT, 0.35));
const HALFWAY = unit(along(TO_EYE, TO_LIGHT, 1));

/** Trilinear, in the box's units, and as far as `reach` outside it. Positive inside the solid. */
function samplerOf(field: Field, { level, sign }: Solid, reach: number): Sampler {
  const { shape, lengths, values } = field;
  const [sx, sy, sz] = shape.map((side, axis) => side / lengths[axis]);
  const margin = Math.ceil(reach * Math.max(sx, sy, sz)) + 2;
  const [ox, oy, oz] = shape.map((_, axis) => margin - firstSample(field, axis));
  const [xs, ys, zs] = [shape[1] * shape[2], shape[2], 1].map((stride, axis) =>
    Int32Array.from({ length: shape[axis] + 2 * margin }, (_, index) => stride * sampleAt(field, axis, index - margin)),
  );
  return (x: number, y: number, z: number): number => {
    const px = x * sx + ox;
    const py = y * sy + oy;
    const pz = z * sz + oz;
    const x0 = xs[px | 0];
    const x1 = xs[(px | 0) + 1];
    const y0 = ys[py | 0];
    const y1 = ys[(py | 0) + 1];
    const z0 = zs[pz | 0];
    const z1 = zs[(pz | 0) + 1];
    const tx = px - (px | 0);
    const ty = py - (py | 0);
    const tz = pz - (pz | 0);
    const a = values[x0 + y0 + z0] + tz * (values[x0 + y0 + z1] - values[x0 + y0 + z0]);
    const b = values[x0 + y1 + z0] + tz * (values[x0 + y1 + z1] - values[x0 + y1 + z0]);
    const c = values[x1 + y0 + z0] + tz * (values[x1 + y0 + z1] - values[x1 + y0 + z0]);
    const d = values[x1 + y1 + z0] + tz * (values[x1 + y1 + z1] - values[x1 + y1 + z0]);
    const near = a + ty * (b - a);
    return sign * (near + tx * (c + ty * (d - c) - near) - level);
  };
}

/** The first point of the solid on a ray from `entry`, away from the eye, within `depth`. */
function march(sample: Sampler, [x, y, z]: Point, depth: number, step: number): number | undefined {
  const at = (distance: number): number =>
    sample(x - distance * TO_EYE[0], y - distance * TO_EYE[1], z - distance * TO_EYE[2]);
  for (let outside = 0; outside < depth; outside += step) {
    let inside = Math.min(depth, outside + step);
    if (at(inside) <= 0) continue;
    for (let halving = 0, before = outside; halving < 6; halving++) {
      const middle = (before + inside) / 2;
      if (at(middle) > 0) inside = middle;
      else before = middle;
    }
    return inside;
  }
  return undefined;
}

function lit([red, green, blue]: Rgb, normal: Point, gloss: number): Rgb {
  const light = 0.42 + 0.58 * Math.max(0, dot(normal, TO_LIGHT)) + 0.16 * Math.max(0, dot(normal, TO_EYE));
  const shine = 255 * gloss * Math.max(0, dot(normal, HALFWAY)) ** 40;
  return [red * light + shine, green * light + shine, blue * light + shine];
}

function meetsFarCorner({ ends }: Edge): boolean {
  return ends.some((end) => end.every((each, axis) => (each === 0) === TO_EYE[axis] > 0));
}

/**
 * Casts a ray for each pixel at the smaller phase. Where the box cuts that phase, the cut is paler.
 * Every wall has a heavy rim, and those behind the solid are hatched.
 */
export function drawIsosurface(field: Field, size: number, solid: Solid): Raster {
  const { shape, lengths, values, walls } = field;
  const isUniform = isFlat(values);
  const spacing = Math.max(...lengths.map((length, axis) => length / shape[axis]));
  const sample = isUniform ? (): number => 1 : samplerOf(field, solid, spacing);
  const surface = divergingColour(0.72 * solid.sign);
  const cut = divergingColour(isUniform ? values[0] : 0.42 * solid.sign);
  const stripe = Math.max(...lengths) / STRIPES_ON_A_SIDE;
  const centre = along([0, 0, 0], lengths, 0.5);
  const extent = (direction: Point): number => dot(lengths, direction.map(Math.abs));
  const pixel = Math.max(extent(SCREEN_RIGHT), extent(SCREEN_UP)) / (0.97 * size);
  const raster = new Raster(size, size);
  const drawEdges = (edges: Edge[], opacity: number): void => {
    const project = (point: Point): number[] => {
      const offset = along(point, centre, -1);
      return [size / 2 + dot(offset, SCREEN_RIGHT) / pixel, size / 2 - dot(offset, SCREEN_UP) / pixel];
    };
    for (const { ends, isOfWall } of edges)
      raster.stroke(ends.map(project), size / (isOfWall ? 75 : 300), GUIDE_COLOUR, isOfWall ? 1 : opacity);
  };

  const edges = boxEdges(field);
  drawEdges(edges.filter(meetsFarCorner), 0.4);
  for (let row = 0; row < size; row++) {
    const rowCentre = along(centre, SCREEN_UP, (size / 2 - row) * pixel);
    for (let column = 0; column < size; column++) {
      const through = along(rowCentre, SCREEN_RIGHT, (column - size / 2) * pixel);
      const nearSides = through.map((each, axis) => ((TO_EYE[axis] > 0 ? lengths[axis] : 0) - each) / TO_EYE[axis]);
      const near = Math.min(nearSides[0], nearSides[1], nearSides[2]);
      const depths = nearSides.map((side, axis) => near - side + lengths[axis] / Math.abs(TO_EYE[axis]));
      const depth = Math.min(depths[0], depths[1], depths[2]);
      if (depth <= 0) continue;
      const entry = along(through, TO_EYE, near);
      if (sample(entry[0], entry[1], entry[2]) > 0) {
        const face = nearSides.indexOf(near);
        raster.paint(column, row, lit(cut, [0, 0, 0].with(face, Math.sign(TO_EYE[face])), 0));
        continue;
      }
      const distance = march(sample, entry, depth, 1.5 * spacing);
      if (distance === undefined) {
        if (walls?.[depths.indexOf(depth)])
          raster.paint(column, row, GUIDE_COLOUR, hatchOpacity(dot(along(entry, TO_EYE, -depth), [1, -1, 1]) / stripe));
        continue;
      }
      const [x, y, z] = along(entry, TO_EYE, -distance);
      const normal = unit([
        sample(x - spacing, y, z) - sample(x + spacing, y, z),
        sample(x, y - spacing, z) - sample(x, y + spacing, z),
        sample(x, y, z - spacing) - sample(x, y, z + spacing),
      ]);
      raster.paint(column, row, lit(surface, normal, 0.3));
    }
  }
  drawEdges(
    edges.filter((edge) => !meetsFarCorner(edge)),
    0.8,
  );
  return raster;
}

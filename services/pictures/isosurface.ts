import type { Pattern } from '../model/pattern.ts';
import { componentCount, type Field, firstSample } from '../model/problem.ts';
import { boxEdges, type Edge } from './box.ts';
import { SCREEN_RIGHT, SCREEN_UP, TO_EYE } from './camera.ts';
import { isFlat, type Rgb } from './colours.ts';
import { hatchOpacity, STRIPES_ON_A_SIDE } from './hatch.ts';
import { drawMarks } from './marks.ts';
import { wallsShown } from './outline.ts';
import type { Body } from './paint.ts';
import { GUIDE_COLOUR, Raster } from './raster.ts';
import { sampleAt } from './samples.ts';

type Point = readonly number[];
type Sampler = (x: number, y: number, z: number) => number;
type Hit = { distance: number; colour: Rgb; opacity: number };

const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const along = (from: Point, direction: Point, distance: number): Point =>
  from.map((each, axis) => each + distance * direction[axis]);

function unit(vector: Point): Point {
  return along([0, 0, 0], vector, 1 / (Math.sqrt(dot(vector, vector)) || 1));
}

const TO_LIGHT = unit(along(along(TO_EYE, SCREEN_UP, 0.8), SCREEN_RIGHT, 0.35));
const HALFWAY = unit(along(TO_EYE, TO_LIGHT, 1));
const [EYE_X, EYE_Y, EYE_Z] = TO_EYE;
/** A cosine whose highlight is too faint to show. */
const LEAST_SHINING = 0.75;

/** Trilinear, in the box's units, and as far as `reach` outside it. Positive inside the solid. */
function samplerOf({ field, level, sign }: Body, reach: number): Sampler {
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

/** The first point of the solid on a ray from (x, y, z), away from the eye. It is −1 if there is none within `depth`. */
function march(sample: Sampler, x: number, y: number, z: number, depth: number, step: number): number {
  for (let outside = 0; outside < depth; outside += step) {
    let inside = Math.min(depth, outside + step);
    if (sample(x - inside * EYE_X, y - inside * EYE_Y, z - inside * EYE_Z) <= 0) continue;
    for (let halving = 0, before = outside; halving < 6; halving++) {
      const middle = (before + inside) / 2;
      if (sample(x - middle * EYE_X, y - middle * EYE_Y, z - middle * EYE_Z) > 0) inside = middle;
      else before = middle;
    }
    return inside;
  }
  return -1;
}

/** The normal may have any length. */
function lit(colour: Rgb, x: number, y: number, z: number, gloss: number): Rgb {
  const length = Math.sqrt(x * x + y * y + z * z) || 1;
  const toLight = Math.max(0, x * TO_LIGHT[0] + y * TO_LIGHT[1] + z * TO_LIGHT[2]) / length;
  const toEye = Math.max(0, x * EYE_X + y * EYE_Y + z * EYE_Z) / length;
  const toHalfway = (x * HALFWAY[0] + y * HALFWAY[1] + z * HALFWAY[2]) / length;
  const light = 0.42 + 0.58 * toLight + 0.16 * toEye;
  const shine = toHalfway > LEAST_SHINING ? 255 * gloss * toHalfway ** 40 : 0;
  return [colour[0] * light + shine, colour[1] * light + shine, colour[2] * light + shine];
}

/** The lit colour of a solid's surface at a point of it. */
function shaded(colour: Rgb, sample: Sampler, x: number, y: number, z: number, spacing: number): Rgb {
  const normalX = sample(x - spacing, y, z) - sample(x + spacing, y, z);
  const normalY = sample(x, y - spacing, z) - sample(x, y + spacing, z);
  const normalZ = sample(x, y, z - spacing) - sample(x, y, z + spacing);
  return lit(colour, normalX, normalY, normalZ, 0.3);
}

function meetsFarCorner({ ends }: Edge): boolean {
  return ends.some((end) => end.every((each, axis) => (each === 0) === TO_EYE[axis] > 0));
}

/**
 * Casts a ray for each pixel at the bodies. Where the box cuts one, the cut is paler.
 * Every wall has a heavy rim, and those behind the solid are hatched. A defect runs right through the box, and is
 * marked on the near face.
 */
export function drawIsosurface(field: Field, size: number, bodies: readonly Body[], pattern?: Pattern): Raster {
  const [{ shape, lengths }, walls] = [field, wallsShown(field)];
  const spacing = Math.max(...lengths.map((length, axis) => length / shape[axis]));
  const solids = bodies.map((body) => ({
    ...body,
    sample: isFlat(body.field.values) ? (): number => 1 : samplerOf(body, spacing),
    cutFaces: TO_EYE.map((toEye, face) => {
      const [x, y, z] = [0, 0, 0].with(face, Math.sign(toEye));
      return lit(body.cut, x, y, z, 0);
    }),
  }));
  // The shells and cores that several fields make can be thinner than any one phase.
  const stride = (componentCount(field) > 1 || 'depths' in field ? 0.6 : 1.5) * spacing;
  const stripe = Math.max(...lengths) / STRIPES_ON_A_SIDE;
  const centre = along([0, 0, 0], lengths, 0.5);
  const extent = (direction: Point): number => dot(lengths, direction.map(Math.abs));
  const pixel = Math.max(extent(SCREEN_RIGHT), extent(SCREEN_UP)) / (0.97 * size);
  const raster = new Raster(size, size);
  const project = (point: Point): number[] => {
    const offset = along(point, centre, -1);
    return [size / 2 + dot(offset, SCREEN_RIGHT) / pixel, size / 2 - dot(offset, SCREEN_UP) / pixel];
  };
  const drawEdges = (edges: Edge[], opacity: number): void => {
    for (const { ends, isOfWall } of edges)
      raster.stroke(ends.map(project), size / (isOfWall ? 75 : 300), GUIDE_COLOUR, isOfWall ? 1 : opacity);
  };

  const edges = boxEdges({ lengths, walls });
  drawEdges(edges.filter(meetsFarCorner), 0.4);
  const [frontX, frontY, frontZ] = lengths.map((length, axis) => (TO_EYE[axis] > 0 ? length : 0));
  const [acrossX, acrossY, acrossZ] = lengths.map((length, axis) => length / Math.abs(TO_EYE[axis]));
  // In plain numbers, since making vectors for each pixel would cost more than following its ray.
  const drawRay = (column: number, row: number): void => {
    const right = (column - size / 2) * pixel;
    const up = (size / 2 - row) * pixel;
    const throughX = centre[0] + up * SCREEN_UP[0] + right * SCREEN_RIGHT[0];
    const throughY = centre[1] + up * SCREEN_UP[1] + right * SCREEN_RIGHT[1];
    const throughZ = centre[2] + up * SCREEN_UP[2] + right * SCREEN_RIGHT[2];
    const nearX = (frontX - throughX) / EYE_X;
    const nearY = (frontY - throughY) / EYE_Y;
    const nearZ = (frontZ - throughZ) / EYE_Z;
    const near = Math.min(nearX, nearY, nearZ);
    const depthX = near - nearX + acrossX;
    const depthY = near - nearY + acrossY;
    const depth = Math.min(depthX, depthY, near - nearZ + acrossZ);
    if (depth <= 0) return;
    const entryX = throughX + near * EYE_X;
    const entryY = throughY + near * EYE_Y;
    const entryZ = throughZ + near * EYE_Z;
    const hits: Hit[] = [];
    let reach = depth;
    for (const { sample, surface, cutFaces, opacity } of solids) {
      const isCut = sample(entryX, entryY, entryZ) > 0;
      const distance = isCut ? 0 : march(sample, entryX, entryY, entryZ, reach, stride);
      if (distance < 0) continue;
      const colour = isCut
        ? cutFaces[near === nearX ? 0 : near === nearY ? 1 : 2]
        : shaded(
            surface,
            sample,
            entryX - distance * EYE_X,
            entryY - distance * EYE_Y,
            entryZ - distance * EYE_Z,
            spacing,
          );
      hits.push({ distance, colour, opacity });
      if (opacity === 1) reach = distance;
    }
    if (walls?.[depth === depthX ? 0 : depth === depthY ? 1 : 2]) {
      const diagonal = entryX - depth * EYE_X - (entryY - depth * EYE_Y) + (entryZ - depth * EYE_Z);
      raster.paint(column, row, GUIDE_COLOUR, hatchOpacity(diagonal / stripe));
    }
    // What is seen through a solid is painted last, and so keeps the colour that the key gives.
    if (hits.length > 1) hits.sort((a, b) => a.opacity - b.opacity || b.distance - a.distance);
    for (const { colour, opacity } of hits) raster.paint(column, row, colour, opacity);
  };
  for (let row = 0; row < size; row++) for (let column = 0; column < size; column++) drawRay(column, row);
  drawEdges(
    edges.filter((edge) => !meetsFarCorner(edge)),
    0.8,
  );
  if (pattern)
    drawMarks(raster, pattern, 1 / pixel, (at) =>
      project([frontX, frontY, frontZ].map((front, axis) => at[pattern.axes.indexOf(axis)] ?? front)),
    );
  return raster;
}

// Where the spheres of each packing lie, in periods of a rectangular box. Coordinates are those of the alloys.

export type Point = readonly number[];
type Move = (point: Point) => Point;

const HALF = 1 / 2;
const ORIGIN: Point = [0, 0, 0];

function isSameSite(one: Point, other: Point): boolean {
  return one.every((each, axis) => Math.abs(each - other[axis] - Math.round(each - other[axis])) < 1e-9);
}

/** These points, and all that the moves lead to. */
function orbit(points: readonly Point[], ...moves: Move[]): Point[] {
  const sites = [...points];
  for (const site of sites)
    for (const image of moves.map((move) => move(site)))
      if (!sites.some((each) => isSameSite(each, image))) sites.push(image);
  return sites;
}

const inversion: Move = (point) => point.map((each) => -each);
const cycle: Move = ([x, y, z]) => [y, z, x];
const toBody: Move = (point) => point.map((each) => each + HALF);
const toFace: Move = ([x, y, z]) => [x + HALF, y + HALF, z];
/** On hexagonal axes. */
const thirdTurn: Move = ([x, y, z]) => [-y, x - y, z];
const screw: Move = ([x, y, z]) => [-x, -y, z + HALF];

/** From hexagonal axes to the box of a by √3 a, which holds two cells. */
function squared(sites: readonly Point[]): Point[] {
  return orbit(
    sites.map(([x, y, z]) => [x - y / 2, y / 2, z]),
    toFace,
  );
}

export const SIMPLE_CUBIC: Point[] = [ORIGIN];
export const BCC: Point[] = orbit([ORIGIN], toBody);
export const FCC: Point[] = orbit([ORIGIN], toFace, cycle);
export const HCP: Point[] = squared(orbit([[1 / 3, 2 / 3, 1 / 4]], screw));

/** Cr₃Si. */
export const A15: Point[] = [...BCC, ...orbit([[1 / 4, 0, HALF]], cycle, inversion)];

/** CrFe. */
export const SIGMA: Point[] = orbit(
  [ORIGIN, [0.399, 0.399, 0], [0.463, 0.131, 0], [0.739, 0.066, 0], [0.183, 0.183, 0.252]],
  inversion,
  ([x, y, z]) => [y, x, z],
  ([x, y, z]) => [HALF - y, HALF + x, HALF + z],
);

/** MgZn₂. */
export const C14: Point[] = squared(
  orbit([ORIGIN, [1 / 3, 2 / 3, 1 / 16], [5 / 6, 2 / 3, 1 / 4]], thirdTurn, screw, inversion),
);

/** MgCu₂. */
export const C15: Point[] = orbit(
  [ORIGIN, [1 / 4, 1 / 4, 1 / 4], [5 / 8, 5 / 8, 5 / 8]],
  toFace,
  cycle,
  ([x, y, z]) => [-x, -y, z],
);

/** Zr₄Al₃. */
export const Z: Point[] = squared(
  orbit(
    [
      [HALF, 0, 0],
      [0, 0, 1 / 4],
      [1 / 3, 2 / 3, HALF],
    ],
    thirdTurn,
    inversion,
  ),
);

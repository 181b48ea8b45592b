/** weight·x ln x, at x = at + slope·u. Below `floor` it goes on as a parabola, since a search may stray past 0. */
export interface Entropy {
  weight: number;
  at: number;
  slope: number;
  floor: number;
}

/** The kernels hold this many coefficients, and this many entropies. */
export const WELL_COEFFICIENTS = 7;
export const WELL_ENTROPIES = 2;

/** A pointwise energy W(u) in the reduced variable. With two phases, they lie at ±1, where W is 0, and W(0) is ¼. */
export interface Well {
  /** Coefficients of 1, u, u² and so on. */
  polynomial: number[];
  entropies: Entropy[];
  /** W'' in the stiffer phase. */
  stiffness: number;
}

/** A user's well, f(c) = height + slope·(c − centre) + unit·W(u), where c = centre + half·u. */
export interface ScaledWell {
  centre: number;
  half: number;
  unit: number;
  height: number;
  slope: number;
  well: Well;
  /** Whether W(−u) = W(u). */
  isEven: boolean;
}

/** ¼(u² − split)², which has two phases if `split` is positive. */
export function quartic(split: number = 1): Well {
  return { polynomial: [split ** 2 / 4, 0, -split / 2, 0, 1 / 4], entropies: [], stiffness: 2 };
}

/** depth·(c − low)²(high − c)². */
export function doubleWellBetween(low: number, high: number, depth: number): ScaledWell {
  const half = (high - low) / 2;
  return {
    centre: (low + high) / 2,
    half,
    unit: 4 * depth * half ** 4,
    height: 0,
    slope: 0,
    well: quartic(),
    isEven: true,
  };
}

export function wellValue({ polynomial, entropies }: Well, u: number): number {
  let value = 0;
  for (let power = polynomial.length - 1; power >= 0; power--) value = value * u + polynomial[power];
  for (const { weight, at, slope, floor } of entropies) {
    const x = at + slope * u;
    const held = Math.max(x, floor);
    value += weight * (x * Math.log(held) + (x - held) * (1 + (x - held) / (2 * floor)));
  }
  return value;
}

export function wellSlope({ polynomial, entropies }: Well, u: number): number {
  let value = 0;
  for (let power = polynomial.length - 1; power >= 1; power--) value = value * u + power * polynomial[power];
  for (const { weight, at, slope, floor } of entropies) {
    const x = at + slope * u;
    const held = Math.max(x, floor);
    value += weight * slope * (Math.log(held) + 1 + (x - held) / floor);
  }
  return value;
}

export function wellCurvature({ polynomial, entropies }: Well, u: number): number {
  let value = 0;
  for (let power = polynomial.length - 1; power >= 2; power--)
    value = value * u + power * (power - 1) * polynomial[power];
  for (const { weight, at, slope, floor } of entropies)
    value += (weight * slope * slope) / Math.max(at + slope * u, floor);
  return value;
}

/** The values of u between which no entropy has reached its floor, so that the well is the true one. */
export function trueRange({ entropies }: Well): { min: number; max: number } {
  const ends = (sign: number): number[] =>
    entropies.filter(({ slope }) => sign * slope > 0).map(({ at, slope, floor }) => (floor - at) / slope);
  return { min: Math.max(...ends(1)), max: Math.min(...ends(-1)) };
}

/** Networks and rough starts stray far from the phases, where a stiffer well would allow only tiny steps. */
export const ROUGH_STIFFNESS = 12;

/** The same well with its floors raised until its curvature stays near `most`, for searches that start far away. */
export function softened(well: Well, most: number): Well {
  const { polynomial, entropies } = well;
  const allowed = most + Math.abs(wellCurvature({ ...well, entropies: [] }, 0));
  return {
    polynomial,
    entropies: entropies.map((each) => ({
      ...each,
      floor: Math.max(each.floor, (each.weight * each.slope ** 2) / allowed),
    })),
    stiffness: Math.min(well.stiffness, most),
  };
}

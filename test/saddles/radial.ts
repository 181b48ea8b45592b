// The critical nucleus of Ginzburg–Landau by shooting, which shares nothing with the solver.

const well = (u) => (u * u - 1) ** 2 / 4;
const slope = (u) => u * u * u - u;

/** From the value `centre` outwards, in units of ε, until the profile turns back or passes `far`. */
function shoot(dim, far, centre) {
  const step = 2e-3;
  const sphere = [2, 2 * Math.PI, 4 * Math.PI][dim - 1];
  const state = Float64Array.of(centre, 0, 0, 0);
  const [a, b, c, d] = [0, 1, 2, 3].map(() => new Float64Array(4));
  /** The rates at the point that those in `by` lead to, a distance `ahead` of r. */
  const findRates = (rates, r, by, ahead) => {
    const u = state[0] + ahead * by[0];
    const du = state[1] + ahead * by[1];
    const radius = r + ahead;
    const area = dim === 1 ? sphere : sphere * radius * (dim === 3 ? radius : 1);
    rates[0] = du;
    rates[1] = radius === 0 ? (slope(u) - slope(far)) / dim : slope(u) - slope(far) - ((dim - 1) * du) / radius;
    rates[2] = area * (far - u);
    rates[3] = area * (du ** 2 / 2 + well(u) - well(far));
  };
  for (let r = 0; state[1] >= 0 && state[0] <= far && r < 100; r += step) {
    findRates(a, r, state, 0);
    findRates(b, r, a, step / 2);
    findRates(c, r, b, step / 2);
    findRates(d, r, c, step);
    for (let at = 0; at < 4; at++) state[at] += (step * (a[at] + 2 * b[at] + 2 * c[at] + d[at])) / 6;
  }
  return { hasPassed: state[0] > far, deficit: state[2], excess: state[3] };
}

function nucleusIn(dim, far) {
  // The other two roots of slope(u) = slope(far).
  let [low, high] = [-1, 1].map((sign) => (-far + sign * Math.sqrt(4 - 3 * far * far)) / 2);
  for (let halving = 0; halving < 44; halving++) {
    if (shoot(dim, far, (low + high) / 2).hasPassed) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return shoot(dim, far, high);
}

/** Its energy in the unit box, which must be so large that the tails do not meet. */
export function radialNucleus({ dim, epsilon, mass }) {
  // The far field holds what the nucleus lacks.
  const mismatch = (far) => mass + epsilon ** dim * nucleusIn(dim, far).deficit - far;
  let [last, far, before] = [mass, mass + 0.01, mismatch(mass)];
  for (let round = 0; round < 8 && Math.abs(far - last) > 1e-7; round++) {
    const here = mismatch(far);
    [last, far, before] = [far, far - (here * (far - last)) / (here - before), here];
  }
  const { deficit, excess } = nucleusIn(dim, far);
  // To first order, what mass is still missing costs the chemical potential.
  return well(far) + epsilon ** dim * excess + slope(far) * (mass + epsilon ** dim * deficit - far);
}

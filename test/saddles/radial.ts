// The critical nucleus of Ginzburg–Landau by shooting, which shares nothing with the solver.

const well = (u) => (u * u - 1) ** 2 / 4;
const slope = (u) => u ** 3 - u;

/** From the value `centre` outwards, in units of ε, until the profile turns back or passes `far`. */
function shoot(dim, far, centre) {
  const step = 2e-3;
  const area = (r) => [2, 2 * Math.PI * r, 4 * Math.PI * r * r][dim - 1];
  const rates = (r, [u, du]) => [
    du,
    r === 0 ? (slope(u) - slope(far)) / dim : slope(u) - slope(far) - ((dim - 1) * du) / r,
    area(r) * (far - u),
    area(r) * (du ** 2 / 2 + well(u) - well(far)),
  ];
  let state = [centre, 0, 0, 0];
  for (let r = 0; state[1] >= 0 && state[0] <= far && r < 100; r += step) {
    const moved = (by, share) => state.map((each, at) => each + share * step * by[at]);
    const a = rates(r, state);
    const b = rates(r + step / 2, moved(a, 0.5));
    const c = rates(r + step / 2, moved(b, 0.5));
    const d = rates(r + step, moved(c, 1));
    state = moved(
      a.map((each, at) => (each + 2 * b[at] + 2 * c[at] + d[at]) / 6),
      1,
    );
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

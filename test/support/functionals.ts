// Each free energy, written out again from its formula in the user's variable.
import { sumOverAxes } from '../../services/field/indexing.ts';
import { reduce } from '../../services/functional/reduced.ts';
import { softened } from '../../services/functional/well.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';

const mixing = (chi, first, second) => (c) =>
  (c * Math.log(c)) / first + ((1 - c) * Math.log(1 - c)) / second + chi * c * (1 - c);
const landau = (tau, gamma) => (u) => (tau * u ** 2) / 2 - (gamma * u ** 3) / 6 + u ** 4 / 24;

/**
 * The density is ½ c·S c + well(c), and `symbol` is S at a squared wave number. A box of this `side` holds one or two
 * domains, and the field may stray from the mass by `swing`. Unless a row `isMixed`, its uniform state is unstable.
 */
export const ROWS = [
  {
    name: 'Ginzburg–Landau',
    keys: { functional: 'ginzburg-landau', epsilon: 0.05, mass: 0.3 },
    side: 1,
    swing: 1,
    well: (u) => (u ** 2 - 1) ** 2 / 4,
    symbol: (k2) => 0.05 ** 2 * k2,
  },
  {
    name: 'a double well',
    keys: { functional: 'double-well', kappa: 2, rho: 5, phases: [0.3, 0.7], mass: 0.45 },
    side: 32,
    swing: 0.2,
    well: (c) => 5 * (c - 0.3) ** 2 * (0.7 - c) ** 2,
    symbol: (k2) => 2 * k2,
  },
  {
    name: 'a double well in SI units',
    keys: { functional: 'double-well', kappa: 1e-9, rho: 1e8, phases: [0.05, 0.95], mass: 0.6 },
    side: 7e-8,
    swing: 0.4,
    well: (c) => 1e8 * (c - 0.05) ** 2 * (0.95 - c) ** 2,
    symbol: (k2) => 1e-9 * k2,
  },
  {
    name: 'a symmetric blend',
    keys: { functional: 'flory-huggins', kappa: 0.003, chi: 2.5, mass: 0.42 },
    side: 1,
    swing: 0.35,
    well: mixing(2.5, 1, 1),
    symbol: (k2) => 0.003 * k2,
  },
  {
    name: 'a blend of unequal chains',
    keys: { functional: 'flory-huggins', kappa: 0.4, chi: 0.14, chains: [40, 10], mass: 0.36 },
    side: 50,
    swing: 0.3,
    well: mixing(0.14, 40, 10),
    symbol: (k2) => 0.4 * k2,
  },
  {
    name: 'a blend outside its binodals',
    keys: { functional: 'flory-huggins', kappa: 0.003, chi: 2.5, mass: 0.1 },
    side: 1,
    swing: 0.09,
    isMixed: true,
    well: mixing(2.5, 1, 1),
    symbol: (k2) => 0.003 * k2,
  },
  {
    name: 'a copolymer',
    keys: { functional: 'ohta-kawasaki', epsilon: 0.05, sigma: 10, mass: 0.25 },
    side: 1,
    swing: 1,
    well: (u) => (u ** 2 - 1) ** 2 / 4,
    symbol: (k2) => 0.05 ** 2 * k2 + (k2 && 10 / k2),
  },
  {
    name: 'a crystal',
    keys: { functional: 'landau-brazovskii', xi: 0.8, tau: -0.4, gamma: 0.5, mass: 0.1 },
    side: 6.5,
    swing: 2,
    well: landau(-0.4, 0.5),
    symbol: (k2) => 0.8 ** 2 * (1 - k2) ** 2,
  },
  {
    name: 'a melted crystal, whose well is convex',
    keys: { functional: 'landau-brazovskii', xi: 0.8, tau: 0.5, gamma: 0.4, mass: -0.2 },
    side: 6.5,
    swing: 2,
    isMixed: true,
    well: landau(0.5, 0.4),
    symbol: (k2) => 0.8 ** 2 * (1 - k2) ** 2,
  },
];

const BOUNDARIES = {
  periodic: ['periodic', 'periodic'],
  walls: ['no-flux', 'no-flux'],
  mixed: ['periodic', 'no-flux'],
};

/** Every row in a 2D box with unequal sides, under each kind of boundary. */
export const CASES = ROWS.flatMap((row) =>
  Object.entries(BOUNDARIES).map(([kind, boundary]) => ({
    ...row,
    title: `${row.name}, ${kind}`,
    problem: planCampaign({ ...row.keys, lengths: [row.side, 0.8 * row.side], boundary }).problem,
  })),
);

/** Samples a function of coordinates in box periods: at cell centres between walls, and otherwise from 0. */
export function sampled(shape, walls, valueAt, lengths = shape.map(() => 1)) {
  const axes = shape.map((side, axis) =>
    sumOverAxes(shape, (each, index) => (each === axis ? (index + (walls?.[axis] ? 0.5 : 0)) / side : 0)),
  );
  const values = axes[0].map((_, at) => valueAt(...axes.map((coordinates) => coordinates[at])));
  return { shape, lengths, values, ...(walls && { walls }) };
}

export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The largest difference, as a share of the largest expected entry. */
export const gap = (actual, expected) => largest(actual.map((value, at) => value - expected[at])) / largest(expected);

/** Each row's well as the solvers get it, and as training softens it. */
export const WELLS = ROWS.flatMap(({ name, keys, side }) => {
  const { well } = reduce(planCampaign({ ...keys, lengths: [side] }).problem);
  return [
    { name, well },
    ...(well.entropies.length > 0 ? [{ name: `${name}, softened`, well: softened(well, 12) }] : []),
  ];
});

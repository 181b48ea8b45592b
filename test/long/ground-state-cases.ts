const blend = { functional: 'flory-huggins', kappa: 1, chi: 2.5, lengths: [64, 64] };
const copolymer = { functional: 'ohta-kawasaki', epsilon: 0.3, sigma: 1, mass: 0.3 };

/** The lowest energies that an independent code found, to the digits that it gave. */
export const KNOWN = [
  { keys: { ...blend, mass: 0.19 }, lowest: '-418.8820280' },
  { keys: { ...blend, mass: 0.178 }, lowest: '-420.1048968' },
  { keys: { ...copolymer, lengths: [30, 30], boundary: 'no-flux' }, lowest: '175.17721' },
  { keys: { ...copolymer, lengths: [56, 56] }, lowest: '609.9937' },
];

const well = { functional: 'double-well', kappa: 2, rho: 5, phases: [0.3, 0.7] };
const [mixing, diblock, crystal] = ['flory-huggins', 'ohta-kawasaki', 'landau-brazovskii'].map((functional) => ({
  functional,
}));
const [wallsOnX, wallsOnY] = [
  ['no-flux', 'periodic'],
  ['periodic', 'no-flux'],
];

/**
 * Each with the energy that `longSearch` reached. They were chosen before any guess had run. Do not tune on them: if one
 * is needed for that, draw another.
 */
export const HELD_OUT = [
  [{ epsilon: 0.015, mass: -0.72, lengths: [1.3, 0.7] }, 0.01754061743],
  [{ epsilon: 0.04, mass: 0.62, lengths: [1, 0.8, 0.55], boundary: [...wallsOnX, 'periodic'] }, 0.01659313129],
  [{ ...well, mass: 0.36, lengths: [150, 65], boundary: 'no-flux' }, 3.100680928],
  [
    { ...mixing, kappa: 0.4, chi: 0.14, chains: [40, 10], mass: 0.11, lengths: [110, 70], boundary: wallsOnY },
    -21.98547629,
  ],
  [{ ...mixing, kappa: 1, chi: 2.8, mass: 0.85, lengths: [47, 83] }, -272.7773241],
  [{ ...diblock, epsilon: 0.25, sigma: 1.5, mass: -0.35, lengths: [23, 14] }, 59.69962798],
  [{ ...diblock, epsilon: 0.2, sigma: 2, mass: 0.1, lengths: [19, 11.5], boundary: 'no-flux' }, 47.1467832],
  [{ ...diblock, epsilon: 0.1, sigma: 4, mass: 0.45, lengths: [11, 6.7], boundary: wallsOnX }, 10.34901938],
  [{ ...crystal, xi: 1, tau: -0.2, gamma: 0.8, mass: 0, lengths: [61, 37], boundary: 'no-flux' }, -269.0494599],
  [{ ...crystal, xi: 1, tau: -0.35, gamma: 0.2, mass: 0, lengths: [70, 43] }, -370.7510034],
].map(([keys, lowest]) => ({ keys, lowest }));

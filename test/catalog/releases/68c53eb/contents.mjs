// What make.mjs had this release write.
const SMALL = { seed: 1, network: { width: 8, blocks: 1 } };
const BRIEF = { ...SMALL, training: { outerSteps: 2, innerSteps: 10 } };
const COPOLYMER = { functional: 'ohta-kawasaki', epsilon: 0.4, sigma: 1 };
const ALLOY = { functional: 'double-well', kappa: 2, rho: 5, phases: [0.3, 0.7] };
const TO_THE_END = { ...SMALL, features: { kind: 'ball', axes: 1 }, training: { innerSteps: 40, points: 64 }, runs: 1 };

export const COMPLETED = [
  { ...BRIEF, name: 'walls', ...ALLOY, mass: 0.55, lengths: [30, 20], boundary: ['no-flux', 'periodic'], runs: 3 },
  { ...BRIEF, name: 'blend', functional: 'flory-huggins', dim: 1, kappa: 2e-3, chi: [2.5, 2.6], mass: 0.4, runs: 2 },
  { ...BRIEF, name: 'twins', dim: 1, epsilon: 0.04, mass: [0, 0.6], runs: 3 },
  { ...BRIEF, name: 'crystals', ...COPOLYMER, dim: 2, cell: 'free', mass: [0.05, 0.18], runs: 3 },
  {
    ...BRIEF,
    name: 'scaled',
    functional: 'landau-brazovskii',
    dim: 1,
    xi: 1,
    tau: -0.4,
    gamma: 0.5,
    cell: 'scale',
    runs: 1,
  },
  { ...SMALL, name: 'nucleus', dim: 1, epsilon: 0.04, mass: 0.62, runs: 4 },
  { ...TO_THE_END, name: 'section', dim: 5, epsilon: 0.06, mass: 0.3 },
  { ...TO_THE_END, name: 'network', dim: 1, epsilon: 0.06, mass: 0.3, method: 'network' },
];

export const INTERRUPTED = [
  {
    input: {
      ...SMALL,
      name: 'interrupted sweep',
      dim: 2,
      epsilon: 0.1,
      mass: [0, 0.1],
      // With one wave, some starts land on the uniform saddle.
      features: { kind: 'random', count: 1, scale: 1 },
      runs: 4,
    },
    stages: ['start', 'match'],
  },
  {
    input: { ...SMALL, name: 'interrupted search', dim: 1, epsilon: 0.03, mass: 0.65, runs: 3, connect: true },
    stages: ['relax'],
  },
];

/** One interface, parallel to the walls. */
function step() {
  const values = Float64Array.from({ length: 24 * 16 }, (_, at) => {
    const x = (30 * (Math.floor(at / 16) + 0.5)) / 24;
    return 0.5 + 0.2 * Math.tanh((x - 11.25) / 2.2);
  });
  return { shape: [24, 16], lengths: [30, 20], values };
}

export const FOLLOW_UPS = [
  (catalog) => catalog.import(step(), { ...ALLOY, mass: 0.55, boundary: COMPLETED[0].boundary, name: 'import' }),
  (catalog, ids) => catalog.connect(ids.nucleus),
  (catalog, ids) => catalog.saddles(ids.nucleus, { runs: 4 }),
];

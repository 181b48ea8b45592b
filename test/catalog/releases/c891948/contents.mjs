// What make.mjs had this release write.
const network = { width: 8, blocks: 1 };

export const COMPLETED = [
  { name: 'line', dim: 1, epsilon: 0.04, mass: 0.6, runs: 8, seed: 1, network },
  { name: 'sweep', dim: 2, epsilon: 0.06, mass: [0, 0.2, 0.4], runs: 3, seed: 2, network },
  { name: 'oblong', dim: 2, lengths: [1.5, 1], epsilon: 0.04, mass: 0.4, runs: 4, seed: 3, method: 'grid' },
];

export const INTERRUPTED = [
  {
    input: {
      name: 'interrupted',
      dim: 2,
      epsilon: 0.04,
      mass: 0.1,
      runs: 20,
      seed: 4,
      network,
      training: { innerSteps: 600 },
    },
    stages: ['start', 'match', 'certify'],
  },
];

/** In the oblong box. In a row or staggered, they are two states of one name. */
function twoDroplets(stagger) {
  const [shape, lengths] = [[72, 48], COMPLETED[2].lengths];
  const values = Float64Array.from({ length: 72 * 48 }, (_, at) => {
    const [x, y] = [Math.floor(at / 48) / 48, (at % 48) / 48];
    const across = Math.abs(y - 0.5);
    const distance = Math.hypot((x % 0.75) - 0.375, stagger && x >= 0.75 ? 0.5 - across : across);
    return Math.tanh((distance - 0.25) / 0.057);
  });
  return { shape, lengths, values };
}

const { epsilon, mass } = COMPLETED[2];

export const FOLLOW_UPS = [false, true].map(
  (stagger) => (catalog) => catalog.import(twoDroplets(stagger), { epsilon, mass }),
);

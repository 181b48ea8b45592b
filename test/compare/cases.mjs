import { command, explore, importField } from './steps.mjs';

const COPOLYMER = { functional: 'ohta-kawasaki', epsilon: 0.4, sigma: 1 };
const SMALL_NETWORK = { network: { width: 16, blocks: 2 }, training: { innerSteps: 100, points: 128 } };
const ball = (axes) => ({ kind: 'ball', axes });

/** How many runs each preset gets, unless it is run whole. */
const PRESET_RUNS = {
  zoo: 12,
  'ginzburg-landau': 16,
  'double-well': 8,
  'flory-huggins': 8,
  'ohta-kawasaki': 24,
  'landau-brazovskii': 4,
  'paper-1d': 16,
  'paper-2d': 12,
  'paper-3d': 2,
};

/** These take minutes a run, so they keep their networks, features and points but lose most of their steps. */
const CUT_PRESETS = {
  'paper-1d-full': { runs: 2, training: { innerSteps: 40, lbfgsSteps: 20 } },
  'paper-2d-full': { runs: 2, training: { outerSteps: 2, innerSteps: 3, lbfgsSteps: 2 } },
  // A wider interface spares it the fine grid, which `paper-3d` covers.
  'paper-3d-full': { epsilon: 0.04, runs: 1, training: { outerSteps: 2, innerSteps: 1, lbfgsSteps: 1 } },
};

function droplet(x, y) {
  return Math.tanh((Math.hypot(x - 0.4, y - 0.55) - 0.3) / (Math.SQRT2 * 0.03));
}

function hexagons(x, y) {
  const wave = (p, q) => Math.cos(2 * Math.PI * (p * x + q * y));
  return 0.18 - 0.25 * (wave(0, 2) + wave(1, 1) + wave(1, -1));
}

const someRun = (holds) => (record) => record.campaigns.some(({ runs }) => runs.some(holds));
const someState = (holds) => (record) => record.states.some(holds);
const hasTransitions = ({ transitions }) => transitions.length > 0;

/** `shows` holds of a catalog that reached the code which the case is there for. */
const FEATURES = {
  walls: {
    steps: [explore({ dim: 2, epsilon: 0.03, mass: 0.3, boundary: 'no-flux', runs: 12 }), command('verify STATE')],
    shows: someState(({ topology }) => topology.walls?.every(Boolean)),
  },
  'walls-on-one-axis': {
    steps: [explore({ ...COPOLYMER, lengths: [7, 9], mass: 0.2, boundary: ['no-flux', 'periodic'], runs: 8 })],
    shows: someState(({ topology }) => topology.walls?.includes(false)),
  },
  'free-cell': {
    steps: [explore({ ...COPOLYMER, dim: 2, mass: 0.18, cell: 'free', runs: 12 }), command('verify STATE')],
    shows: someState(({ phase }) => phase === 'hexagonal'),
  },
  'free-cell-3d': {
    steps: [explore({ ...COPOLYMER, dim: 3, mass: 0.25, cell: 'free', runs: 4 })],
    shows: someState(({ spaceGroup }) => spaceGroup),
  },
  'free-cell-sweep': {
    steps: [explore({ ...COPOLYMER, dim: 2, mass: [0.05, 0.18, 0.35], cell: 'free', runs: 6 })],
    shows: ({ campaigns }) => campaigns[0].phaseDiagrams[0].crossings.some(({ energyDensity }) => energyDensity),
  },
  'scaled-cell': {
    steps: [explore({ functional: 'landau-brazovskii', dim: 2, xi: 1, tau: -0.4, gamma: 0.5, cell: 'scale', runs: 8 })],
    shows: someState(({ judgedIn }) => judgedIn),
  },
  'mass-sweep': {
    steps: [explore({ dim: 2, epsilon: 0.02, mass: [-0.2, 0, 0.2], runs: 8 })],
    shows: someRun(({ origin, sourceNegated }) => origin === 'continued' && sourceNegated),
  },
  'grid-method': {
    steps: [
      explore({ dim: 2, epsilon: 0.02, mass: 0.3, method: 'grid', runs: 8 }),
      explore({ preset: 'ohta-kawasaki', method: 'grid', runs: 6 }),
    ],
    shows: someRun(({ stateId, network }) => stateId && !network),
  },
  'saddle-descent': {
    steps: [explore({ dim: 2, epsilon: 0.06, mass: 0.1, features: { kind: 'random', count: 1, scale: 1 }, runs: 8 })],
    shows: someRun(({ saddles, stateId }) => saddles.length > 0 && stateId),
  },
  'stopping-rule': {
    steps: [
      explore({ preset: 'paper-1d', untilUnseen: 0.1, minRuns: 4, runs: 40 }),
      command('extend CAMPAIGN --runs 4'),
    ],
    shows: ({ campaigns }) => campaigns[0].runs.length > 4,
  },
  connect: {
    steps: [explore({ dim: 2, epsilon: 0.02, mass: 0.3, runs: 12 }), command('connect CAMPAIGN')],
    shows: hasTransitions,
  },
  'connect-flory-huggins': {
    steps: [explore({ preset: 'flory-huggins', kappa: 1e-3, runs: 8, connect: true })],
    shows: hasTransitions,
  },
  'connect-walls': {
    steps: [explore({ dim: 2, epsilon: 0.05, mass: 0.3, boundary: 'no-flux', runs: 8, connect: true })],
    shows: hasTransitions,
  },
  saddles: {
    steps: [explore({ dim: 2, epsilon: 0.1, mass: 0, runs: 4 }), command('saddles CAMPAIGN --max-index 8')],
    shows: (record) => record.edges.length > 0 && record.states.some(({ morseIndex }) => morseIndex > 1),
  },
  '5d': {
    steps: [
      explore({ ...SMALL_NETWORK, dim: 5, epsilon: 0.04, mass: [0.5, 0.55], features: [1, 2].map(ball), runs: 3 }),
    ],
    shows: someRun(({ origin, stateId }) => origin === 'continued' && stateId),
  },
  '5d-saddle-descent': {
    steps: [
      explore({
        ...SMALL_NETWORK,
        lengths: [0.5, 0.5, 1, 0.5, 0.5],
        epsilon: 0.025,
        mass: 0.5,
        features: ball(2),
        runs: 1,
        seed: 3,
      }),
    ],
    shows: someRun(({ saddles, stateId }) => saddles.length > 0 && stateId),
  },
  'network-method': {
    steps: [explore({ ...SMALL_NETWORK, preset: 'double-well', mass: 0.56, lengths: 40, method: 'network', runs: 4 })],
    shows: someState(({ energyError }) => energyError > 0),
  },
  import: {
    steps: [
      importField([64, 64], droplet, '--epsilon 0.03'),
      importField([48, 48], (x, y) => droplet(y, x), '--epsilon 0.03 --boundary no-flux'),
      importField([64, 64], (x, y) => droplet(y, x), '--epsilon 0.03'),
    ],
    shows: ({ printed }) => printed[0].isNew && !printed[2].isNew,
  },
  'import-free-cell': {
    steps: [
      importField(
        [24, 40],
        hexagons,
        '--functional ohta-kawasaki --epsilon 0.4 --sigma 1 --cell free --lengths 4.5,7.8',
      ),
    ],
    shows: someState(({ phase }) => phase === 'hexagonal'),
  },
};

/** With `isWhole`, the presets that are not cut make their own number of runs. */
export function allCases(isWhole) {
  return [
    ...Object.entries(PRESET_RUNS).map(([preset, runs]) => ({
      name: preset,
      steps: [explore(isWhole ? { preset } : { preset, runs })],
    })),
    ...Object.entries(CUT_PRESETS).map(([preset, cuts]) => ({
      name: `${preset}-cut`,
      steps: [explore({ preset, ...cuts })],
    })),
    ...Object.entries(FEATURES).map(([name, feature]) => ({ name, ...feature })),
  ];
}

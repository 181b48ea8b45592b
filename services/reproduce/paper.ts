// The states of section 4 of Liu and Gu's paper. These figures are only ever printed beside ours: no solver sees them.
import type { CampaignInput } from '../input/campaign-schema.ts';
import type { Topology } from '../model/topology.ts';

export interface PaperState {
  label: string;
  /** It is recognized by its shape, never by its energy. */
  shape: Partial<Topology>;
  paperEnergy: number;
  /** From an independent Fourier code on a finer grid. */
  referenceEnergy: number;
  /** The paper's distances between its network and finite differences. */
  paperL2?: number;
  paperLInfinity?: number;
}

/** One campaign, extended a batch at a time until it has shown all its states. */
export interface Search {
  input: CampaignInput & { dim: number };
  states: PaperState[];
  batch: number;
  budget: number;
}

const LAYER: PaperState = {
  label: '1D layer',
  shape: { morphology: 'lamellar', count: 1 },
  paperEnergy: 0.074945,
  referenceEnergy: 0.07503059638,
  paperL2: 0.0124,
  paperLInfinity: 0.0584,
};

const PLANE_STATES: PaperState[] = [
  {
    label: '2D case 1, droplet of -1',
    shape: { morphology: 'droplet', count: 1, enclosed: -1 },
    paperEnergy: 0.0232,
    referenceEnergy: 0.02335084286,
    paperL2: 0.0083,
    paperLInfinity: 0.3659,
  },
  {
    label: '2D case 2, droplet of +1',
    shape: { morphology: 'droplet', count: 1, enclosed: 1 },
    paperEnergy: 0.0236,
    referenceEnergy: 0.02382510912,
    paperL2: 0.0073,
    paperLInfinity: 0.3137,
  },
  {
    label: '2D case 3, stripe',
    shape: { morphology: 'lamellar', count: 1, normal: [1, 0] },
    paperEnergy: 0.0187,
    referenceEnergy: 0.01885618083,
    paperL2: 0.0105,
    paperLInfinity: 0.2521,
  },
];

const SLAB: PaperState = {
  label: '3D case 3, slab',
  shape: { morphology: 'lamellar', count: 1, normal: [1, 0, 0] },
  paperEnergy: 0.0187,
  referenceEnergy: 0.01885618083,
};
const SCHWARZ_P: PaperState = {
  label: '3D cases 1 and 2, "droplets"',
  shape: { morphology: 'bicontinuous', eulerCharacteristic: -4 },
  paperEnergy: 0.0219,
  referenceEnergy: 0.02209001608,
};
const TUBE: PaperState = {
  label: '3D case 4, tube of +1',
  shape: { morphology: 'tubular', count: 1, enclosed: 1, axis: [0, 0, 1] },
  paperEnergy: 0.0238,
  referenceEnergy: 0.02382510912,
};

const uniform = (dim: number, paperEnergy: number, referenceEnergy: number): PaperState => ({
  label: `${dim}D uniform, by the boundary penalty`,
  shape: { morphology: 'uniform' },
  paperEnergy,
  referenceEnergy,
});

const BOUNDARY_PENALTY: CampaignInput = { features: [{ kind: 'none' }], refine: { maxDescents: 0 } };
const BROAD = { kind: 'cartesian', maxFrequency: 2, amplitude: 3 } as const;

export const SEARCHES: Search[] = [
  {
    input: { preset: 'paper-1d', dim: 1, ...BOUNDARY_PENALTY },
    states: [uniform(1, 0.1024, 0.1024)],
    batch: 4,
    budget: 32,
  },
  { input: { preset: 'paper-1d', dim: 1 }, states: [LAYER], batch: 8, budget: 64 },
  {
    input: { preset: 'paper-2d', dim: 2, ...BOUNDARY_PENALTY },
    states: [uniform(2, 0.2498, 0.24980004)],
    batch: 4,
    budget: 32,
  },
  { input: { preset: 'paper-2d', dim: 2 }, states: PLANE_STATES, batch: 16, budget: 256 },
  // At this mass, a start that varies along all three axes very rarely ends as a tube.
  {
    input: { preset: 'paper-3d', dim: 3, features: [BROAD, { ...BROAD, axes: 2, weight: 3 }] },
    states: [SLAB, SCHWARZ_P, TUBE],
    batch: 8,
    budget: 160,
  },
];

/** The paper's network, trained until one seed has given each of these states. */
export interface Trial {
  /** The paper's own settings, which --full leaves as they are. */
  input: CampaignInput & { dim: number };
  states: PaperState[];
  /** The fewer points that are used without --full. */
  quick: Training;
  /** A second schedule, for where the paper's stops well short of the state. */
  longer?: Training;
  /** How many seeds to try. */
  seeds: number;
}

export type Training = NonNullable<CampaignInput['training']>;

const fewer = (points: number): Training => ({ sampling: 'sobol', points, lbfgsPoints: 4 * points, lbfgsPenalty: 20 });

export const TRIALS: Trial[] = [
  {
    // At amplitude 1 these features almost always give stripes.
    input: { preset: 'paper-2d-full', dim: 2, features: [{ kind: 'separable', maxFrequency: 3, amplitude: 6 }] },
    states: PLANE_STATES,
    quick: fewer(2048),
    longer: { ...fewer(512), outerSteps: 100, innerSteps: 400, decayShare: 0.7, lbfgsSteps: 0 },
    seeds: 64,
  },
  { input: { preset: 'paper-1d-full', dim: 1 }, states: [LAYER], quick: {}, seeds: 24 },
  { input: { preset: 'paper-3d-full', dim: 3 }, states: [SLAB], quick: fewer(4096), seeds: 8 },
];

/** Seeds are first tried briefly, to see which state each is heading for. */
export const SCOUTING: Training = { ...fewer(512), lbfgsSteps: 0 };

/** The largest relative error that the default grids allow. */
export function toleranceIn(dim: number): number {
  return dim < 3 ? 1e-7 : 2e-5;
}

/** Directions count in any order, since a run's own field lies any way round. */
export function hasShape(topology: Topology, { shape }: PaperState): boolean {
  const plain = (value: unknown): string => String(Array.isArray(value) ? value.map(Math.abs).sort() : value);
  return Object.entries(shape).every(([key, value]) => plain(topology[key as keyof Topology]) === plain(value));
}

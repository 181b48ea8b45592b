// Choices and limits, apart from the schemas, so that a page or a thread need not load zod.

export const GPU_ENGINES = ['webgpu', 'cuda'] as const;
export const ENGINES = ['auto', 'native', 'wasm', ...GPU_ENGINES, 'reference'] as const;
export const METHODS = ['ritz', 'grid', 'network'] as const;
export const START_MIXES = ['mixed', 'random'] as const;

export type EngineChoice = (typeof ENGINES)[number];
export type GpuChoice = (typeof GPU_ENGINES)[number];
export type CpuChoice = Exclude<EngineChoice, GpuChoice>;
export type Method = (typeof METHODS)[number];

export function isGpu(choice: EngineChoice): choice is GpuChoice {
  return GPU_ENGINES.some((each) => each === choice);
}

export const USUAL_HTTP_PORT = 8080;

export const BOUNDARIES = ['periodic', 'no-flux'] as const;
export const CELL_FREEDOMS = ['fixed', 'scale', 'free'] as const;
export const STABILITIES = ['minimizer', 'marginal', 'saddle', 'unknown'] as const;
export const MORPHOLOGIES = [
  'uniform',
  'lamellar',
  'droplet',
  'tubular',
  'perforated',
  'bicontinuous',
  'mixed',
] as const;

export type Boundary = (typeof BOUNDARIES)[number];
export type CellFreedom = Exclude<(typeof CELL_FREEDOMS)[number], 'fixed'>;
export type Stability = (typeof STABILITIES)[number];
export type Morphology = (typeof MORPHOLOGIES)[number];

export const SHAPES = ['disc', 'ball', 'cylinder'] as const;
export const MAX_FIELDS = 8;
export const MAX_DIM = 8;
export const MAX_GRID_POINTS = 2 ** 24;
/** The most runs in a bundle, and the most that a worker may take at once. */
export const MAX_BUNDLE = 512;
export const MAX_SLOTS = 4096;

/** The most eigenvalues that a certificate holds. */
export const MANY_MODES = 12;

export const GPU_ENGINES = ['webgpu', 'cuda'] as const;
export const ENGINES = ['auto', 'native', 'wasm', ...GPU_ENGINES, 'reference'] as const;
export const METHODS = ['ritz', 'grid', 'network'] as const;

export type EngineChoice = (typeof ENGINES)[number];
export type GpuChoice = (typeof GPU_ENGINES)[number];
export type CpuChoice = Exclude<EngineChoice, GpuChoice>;
export type Method = (typeof METHODS)[number];

export function isGpu(choice: EngineChoice): choice is GpuChoice {
  return GPU_ENGINES.some((each) => each === choice);
}

export const USUAL_HTTP_PORT = 8080;

export const ENGINES = ['auto', 'native', 'wasm', 'reference'] as const;
export const METHODS = ['ritz'] as const;

export type EngineChoice = (typeof ENGINES)[number];
export type Method = (typeof METHODS)[number];

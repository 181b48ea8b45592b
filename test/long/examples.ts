import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { parse } from 'yaml';

export const exampleIn = (folder) => (name) => parse(readFileSync(`docs/examples/${folder}/${name}.yaml`, 'utf8'));

export function expectOnce(states, energy, morseIndex = 0, accuracy = 1e-6) {
  const near = states.filter((state) => Math.abs(state.energy - energy) <= accuracy * (Math.abs(energy) || 1e-6));
  const listed = states.slice(0, 12).map((state) => `${state.energy} ${state.stability} ${state.hits}: ${state.name}`);
  expect(
    near.map((state) => [state.morseIndex, state.stability]),
    `${energy} among\n${listed.join('\n')}\n`,
  ).toEqual([[morseIndex, morseIndex > 0 ? 'saddle' : 'minimizer']]);
  return near[0];
}

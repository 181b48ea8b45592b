// Has a built release judge the states of record.json, for judged-states.test.ts:
//   node test/numerics/judged-states/make.mjs RELEASE_FOLDER
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { RECORD, STATES, samplesOf } from './states.mjs';

if (process.argv.length !== 3) {
  console.error('Usage: make.mjs RELEASE_FOLDER');
  process.exit(2);
}
const load = (path) => import(pathToFileURL(resolve(process.argv[2], 'dist/services', path)).href);
const { planCampaign } = await load('input/plan-campaign.js');
const { certify } = await load('landscape/stability/certify.js');
const { fieldIn } = await load('model/problem.js');

for (const state of STATES) {
  const { problem } = planCampaign(state.input);
  const { summary, certificate } = (await certify(problem, fieldIn(problem, state.shape, samplesOf(state)))).landing;
  const { stability, morseIndex, softModes, eigenvalues, noise } = certificate;
  state.judged = { energy: summary.energy, verdict: { stability, morseIndex, softModes }, eigenvalues, noise };
}
writeFileSync(RECORD, `[\n${STATES.map((state) => JSON.stringify(state)).join(',\n')}\n]\n`);

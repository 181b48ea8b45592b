import { compareRecords, describeDifferences } from './differences.mjs';

/** Judges two results of `runCase`. The outcome is `same`, `differs`, `not compared` or `failed`. */
export function verdictOn(before, after, { shows = () => true }, isVerbose = false) {
  if (after.refusal) return { outcome: 'failed', note: `the working tree refuses it. ${after.refusal}` };
  if (before.refusal) return { outcome: 'not compared', note: `that commit cannot run it. ${before.refusal}` };

  const { differences, newKeys } = compareRecords(before.record, after.record);
  const { states, campaigns } = after.record;
  const note = `states: ${states.length}, runs: ${campaigns.flatMap(({ runs }) => runs).length}`;
  const details = describeDifferences(differences, isVerbose);
  if (newKeys.length > 0) details.push(`new keys: ${newKeys.join(', ')}`);
  if (differences.length > 0) return { outcome: 'differs', note, details };
  if (states.length === 0) return { outcome: 'failed', note: 'neither side found a state' };
  if (!shows(after.record)) return { outcome: 'failed', note: 'neither side shows what the case is there for' };
  return { outcome: 'same', note, details };
}

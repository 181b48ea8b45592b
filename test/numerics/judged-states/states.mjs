import { readFileSync } from 'node:fs';

/** Samples are kept in whole numbers of this, in the reduced variable. Certifying polishes the rounding away. */
const UNIT = 2 ** -13;

export const RECORD = new URL('record.json', import.meta.url);
export const STATES = JSON.parse(readFileSync(RECORD, 'utf8'));

export function samplesOf({ samples }) {
  const bytes = Buffer.from(samples, 'base64');
  return Float64Array.from({ length: bytes.length / 2 }, (_, at) => UNIT * bytes.readInt16LE(2 * at));
}

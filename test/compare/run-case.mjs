import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Refusal, runCommand, withServer } from './build.mjs';
import { readCatalog } from './read-catalog.mjs';

const CLOCK_KEYS = ['createdAt', 'finishedAt', 'seconds', 'secondsLeft'];

/** As JSON, without times, and with campaigns numbered in place of their random ids. */
function repeatable(record) {
  let text = JSON.stringify(record, (key, value) => {
    if (CLOCK_KEYS.includes(key)) return undefined;
    if (Object.is(value, -0)) return '-0';
    return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
  });
  for (const [at, { id }] of record.campaigns.entries()) text = text.replaceAll(id, `campaign${at}`);
  return JSON.parse(text);
}

/** Returns what the steps printed, less the reports on campaigns, which the catalog repeats. */
async function takeSteps(build, steps, cwd, address) {
  const printed = [];
  let names;
  for (const { words, file } of steps) {
    if (file) writeFileSync(join(cwd, file.name), file.contents);
    const line = words.map((word) => names?.get(word) ?? word);
    const output = await runCommand(build, [...line, '--server', address], cwd);
    if (!output.campaign) printed.push(output);
    else names ??= new Map(Object.entries({ CAMPAIGN: output.campaign.id, STATE: output.states[0]?.id }));
  }
  return printed;
}

/** Takes a case's steps in a new data folder. Gives `{ record }`, or `{ refusal }` if the build lacks what they ask. */
export async function runCase(build, steps) {
  const cwd = mkdtempSync(join(tmpdir(), 'ritzscape-'));
  try {
    return await withServer(build, cwd, async ({ grpc, client }) => {
      const printed = await takeSteps(build, steps, cwd, grpc);
      return { record: repeatable({ ...(await readCatalog(client)), printed }) };
    });
  } catch (error) {
    if (error instanceof Refusal) return { refusal: error.message };
    throw error;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

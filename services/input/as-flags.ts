import { shellWord } from '../model/shell.ts';
import type { CampaignInput } from './campaign-schema.ts';

const SECTION_FLAGS: Record<string, string> = {
  fields: 'field',
  parameters: 'set',
  define: 'define',
  scales: 'scales',
};

function written(value: unknown): string {
  return Array.isArray(value) && typeof value[0] === 'object' ? JSON.stringify(value) : String(value);
}

/** A problem's keys as the flags of a command, quoted for a shell. */
export function asFlags(keys: CampaignInput): string {
  const flags = Object.entries(keys).flatMap(([key, value]) => {
    if (!SECTION_FLAGS[key]) return [`--${key} ${shellWord(written(value))}`];
    const entries = Object.entries(value).filter(([, each]) => each !== undefined);
    return entries.map(([name, each]) => `--${SECTION_FLAGS[key]} ${shellWord(`${name}=${written(each)}`)}`);
  });
  return flags.join(' ');
}

import { shellWord } from '../model/shell.ts';
import type { CampaignInput } from './campaign-schema.ts';

const SECTION_FLAGS: Record<string, string> = {
  fields: 'field',
  parameters: 'set',
  define: 'define',
  scales: 'scales',
  sweep: 'sweep',
};

function written(value: unknown): string {
  return Array.isArray(value) && typeof value[0] === 'object' ? JSON.stringify(value) : String(value);
}

function wallFlags(walls: CampaignInput['walls'] = {}): string[] {
  return Object.entries(walls).flatMap(([face, { energy, contactAngle, value = {} }]) => {
    if (energy !== undefined) return `--wall ${shellWord(`${face}=${energy}`)}`;
    if (contactAngle !== undefined) return `--contact-angle ${shellWord(`${face}=${contactAngle}`)}`;
    return Object.entries(value).map(([name, text]) => `--wall-value ${shellWord(`${face}:${name}=${text}`)}`);
  });
}

/** A problem's keys as the flags of a command, quoted for a shell. */
export function asFlags(keys: CampaignInput): string {
  const flags = Object.entries(keys).flatMap(([key, value]) => {
    if (key === 'walls') return wallFlags(keys.walls);
    if (!SECTION_FLAGS[key]) return [`--${key} ${shellWord(written(value))}`];
    const entries = Object.entries(value).filter(([, each]) => each !== undefined);
    return entries.map(([name, each]) => `--${SECTION_FLAGS[key]} ${shellWord(`${name}=${written(each)}`)}`);
  });
  return flags.join(' ');
}

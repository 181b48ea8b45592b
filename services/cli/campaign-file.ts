import { readFileSync, statSync } from 'node:fs';
import { parse } from 'yaml';
import { isSection } from '../model/campaign.ts';
import { InputError, messageOf } from '../model/errors.ts';

const MAX_BYTES = 2 ** 20;

/** YAML, and so JSON too. */
export function readCampaignFile(path: string): Record<string, unknown> {
  let contents: unknown;
  try {
    if (statSync(path).size > MAX_BYTES) throw new Error('it is over 1 MB');
    contents = parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new InputError(`Cannot read the campaign file ${path}: ${messageOf(error)}`);
  }
  if (!isSection(contents))
    throw new InputError(`${path} must hold keys and values in YAML or JSON, such as "dim: 2".`);
  return contents;
}

import { parse } from 'yaml';
import { CAMPAIGN_KEYS, tidyCampaign } from '../input/campaign-schema.ts';
import { isSection } from '../input/sections.ts';
import { decodeText } from '../input/text.ts';
import { plainKey } from '../input/tidy-input.ts';
import { InputError, messageOf } from '../model/errors.ts';
import { readUserFile } from './files.ts';

const MAX_BYTES = 2 ** 20;

/** Blanks a first line that is prose. One that starts with a key is a mistyped setting, and must be reported. */
function withoutTitle(text: string): string {
  return text.replace(/^(\s*)(\p{L}[^\n:={]*)(?=\n)/u, (line: string, space: string, title: string) =>
    CAMPAIGN_KEYS.some((key) => plainKey(key) === plainKey(title.split(/\s/)[0])) && /\d/.test(title) ? line : space,
  );
}

/** YAML, and so JSON too. */
export function readCampaignFile(path: string): Record<string, unknown> {
  const text = decodeText(readUserFile(path, MAX_BYTES));
  let contents: unknown;
  try {
    contents = parse(withoutTitle(text), { logLevel: 'error' });
  } catch (error) {
    throw new InputError(`Cannot read the campaign file ${path}: ${messageOf(error)}`);
  }
  if (!isSection(contents))
    throw new InputError(`${path} must hold keys and values in YAML or JSON, such as "dim: 2".`);
  const input = tidyCampaign(contents);
  if (String(input.name).includes('\ufffd'))
    throw new InputError(`The name in ${path} is in an unknown encoding. Save the file as UTF-8.`);
  return input;
}

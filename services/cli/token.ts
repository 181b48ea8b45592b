import { InputError } from '../model/errors.ts';
import { readFlagFile } from '../queue/flag-file.ts';

export interface TokenOptions {
  token?: string;
  tokenFile?: string;
}

export function tokenFrom({ token, tokenFile }: TokenOptions): string | undefined {
  if (!tokenFile) return token || undefined;
  const stored = readFlagFile('--token-file', tokenFile).toString().trim();
  if (!stored) throw new InputError(`--token-file: ${tokenFile} is empty.`);
  return stored;
}

import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { messageOf, UnavailableError } from '../model/errors.ts';
import { buildAddon, changeTimeOf } from './build.ts';
import { fileIn, type Places } from './places.ts';

const require = createRequire(import.meta.url);

/** Why a binary that came with the package was passed over. */
function describeMisfit({ folders: [packaged], platform }: Places): string {
  const names = existsSync(`${packaged}/.`) ? readdirSync(packaged) : [];
  const platforms = new Set(names.flatMap((name) => /^(.+)-\w+\.node$/.exec(name)?.[1] ?? []));
  if (platforms.has(platform)) return 'The prebuilt one was made from other sources.';
  if (platforms.size > 0) return `The prebuilt one is for ${[...platforms].join(', ')}, and this is ${platform}.`;
  return 'There is no prebuilt one.';
}

/** The path of a binary that loads here, built now if there is none. Throws the cause and the remedy otherwise. */
export function obtainAddon(places: Places, { retriesFailure = false }: { retriesFailure?: boolean } = {}): string {
  const seen = new Map<string, number | null>();
  let refusal: string | undefined;
  for (const folder of places.folders) {
    const binary = fileIn(folder, places, 'node');
    seen.set(binary, changeTimeOf(binary));
    if (seen.get(binary) === null) continue;
    try {
      require(binary);
      return binary;
    } catch (error) {
      refusal ??= `The built one does not load (${messageOf(error)}).`;
    }
  }
  try {
    const binary = buildAddon(places, seen, retriesFailure);
    require(binary);
    return binary;
  } catch (error) {
    throw new UnavailableError(`${refusal ?? describeMisfit(places)} ${messageOf(error)}`);
  }
}

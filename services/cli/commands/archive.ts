import { accessSync, createReadStream, statSync } from 'node:fs';
import { plural } from '../../model/describe.ts';
import { InputError, messageOf } from '../../model/errors.ts';
import { type CatalogOptions, withCatalog, withSession } from '../connect.ts';
import { writeUserFile } from '../files.ts';
import { report } from '../format.ts';

export async function dump(options: CatalogOptions & { out: string }): Promise<void> {
  if (!options.server && !statSync(options.data, { throwIfNoEntry: false }))
    throw new InputError(`--data: there is no catalog in ${options.data}.`);
  await withCatalog(options, (catalog) => writeUserFile(options.out, catalog.dump()));
  const { size } = statSync(options.out);
  report(
    options,
    { file: options.out, bytes: size },
    () => `Wrote the whole catalog to ${options.out} (${(size / 1e6).toFixed(1)} MB).`,
  );
}

export async function restore(path: string, options: CatalogOptions): Promise<void> {
  try {
    accessSync(path);
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${messageOf(error)}`);
  }
  const restored = await withSession(options, { creates: true }, ({ catalog }) =>
    catalog.restore(createReadStream(path, { highWaterMark: 2 ** 20 })),
  );
  const { campaigns, runs, states } = restored;
  report(
    options,
    restored,
    () => `Restored ${plural(campaigns, 'campaign')}, ${plural(runs, 'run')} and ${plural(states, 'state')}.`,
  );
}

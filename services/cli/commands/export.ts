import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { encodeNpy } from '../../field/npy.ts';
import { InputError, messageOf } from '../../model/errors.ts';
import { type CatalogOptions, withCatalog } from '../connect.ts';
import { report } from '../format.ts';

export async function exportState(id: string, options: CatalogOptions & { out?: string }): Promise<void> {
  const file = options.out ?? `${id}.npy`;
  if (extname(file).toLowerCase() !== '.npy')
    throw new InputError(`--out: ${file} has no known format. End the name with .npy.`);
  const field = await withCatalog(options, (catalog) => catalog.field(id));
  try {
    await writeFile(file, encodeNpy(field));
  } catch (error) {
    throw new InputError(`--out: cannot write ${file} (${messageOf(error)}). Choose a path in a folder that exists.`);
  }
  report(
    options,
    { file, grid: field.shape, lengths: field.lengths },
    () => `Wrote ${file}: ${field.shape.join('×')} samples.`,
  );
}

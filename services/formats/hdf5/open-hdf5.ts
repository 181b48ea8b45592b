import type { Contents, StoredArray } from '../contents.ts';
import { refusalOfExodus, SAVE_AS_IMAGE, unreadFormat } from '../foreign.ts';
import { listEntries } from './entries.ts';
import { isBareDimension, Scales, unpackedArray } from './netcdf.ts';
import { pyPdeArrays } from './py-pde.ts';

/** Every dataset, named by its path. */
export async function openHdf5(bytes: Buffer): Promise<Contents> {
  const entries = await listEntries(bytes);
  const [root] = entries;
  const has = (path: string): boolean => entries.some((entry) => entry.path === path);
  // Their datasets would pass for fields, with the samples in the wrong order.
  if (has('num_nodes') && has('num_el_blk')) throw refusalOfExodus();
  if (has('VTKHDF')) throw unreadFormat('a VTKHDF file', SAVE_AS_IMAGE);

  const scales = new Scales(entries);
  const arrays: StoredArray[] = [];
  const others: string[] = [];
  for (const entry of entries) {
    const { path, array, unusable } = entry;
    if (unusable) others.push(`${path} (${unusable})`);
    if (!array || isBareDimension(entry)) continue;
    const fields = pyPdeArrays(entry, array, root, scales);
    if (typeof fields === 'string') others.push(`${path} (${fields})`);
    else arrays.push(...(fields ?? [{ ...unpackedArray(entry, array), ...scales.axesOf(entry, array.shape) }]));
  }
  return { format: root.attributes.has('_NCProperties') ? 'NetCDF-4' : 'HDF5', arrays, others };
}

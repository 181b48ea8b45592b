import type { Contents, StoredArray } from '../contents.ts';
import { refusalOfExodus, SAVE_AS_IMAGE, unreadFormat } from '../foreign.ts';
import { noteOf } from '../notes.ts';
import { type Entry, listEntries } from './entries.ts';
import { isBareDimension, Scales, unpackedArray } from './netcdf.ts';
import { pyPdeArrays } from './py-pde.ts';

/** Every dataset, named by its path. The root is the first entry. */
export function contentsOfEntries(entries: readonly Entry[], isNetCdf: boolean): Omit<Contents, 'format'> {
  const notes = entries.flatMap(({ path, attributes, notes = [] }) => [
    ...Array.from(attributes, ([name, values]) => noteOf(path, name, values)),
    ...notes,
  ]);
  const scales = new Scales(entries);
  const arrays: StoredArray[] = [];
  const others: string[] = [];
  for (const entry of entries) {
    const { path, array, unusable } = entry;
    if (unusable) others.push(`${path} (${unusable})`);
    if (!array || isBareDimension(entry)) continue;
    const fields = pyPdeArrays(entry, array, entries[0], scales);
    if (typeof fields === 'string') others.push(`${path} (${fields})`);
    else if (fields) {
      arrays.push(...fields.arrays);
      notes.push(...fields.notes);
    } else arrays.push({ ...unpackedArray(entry, array, isNetCdf), ...scales.axesOf(entry, array.shape) });
  }
  return { arrays, others, notes };
}

export async function openHdf5(bytes: Buffer): Promise<Contents> {
  const entries = await listEntries(bytes);
  const has = (path: string): boolean => entries.some((entry) => entry.path === path);
  // Their datasets would pass for fields, with the samples in the wrong order.
  if (has('num_nodes') && has('num_el_blk')) throw refusalOfExodus();
  if (has('VTKHDF')) throw unreadFormat('a VTKHDF file', SAVE_AS_IMAGE);
  const isNetCdf = entries.some(
    (entry) => entry.attributes.has('_NCProperties') || entry.attributes.has('_Netcdf4Dimid') || isBareDimension(entry),
  );
  return { format: isNetCdf ? 'NetCDF-4' : 'HDF5', ...contentsOfEntries(entries, isNetCdf) };
}

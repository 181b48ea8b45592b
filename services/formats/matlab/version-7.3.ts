// HDF5 behind a MATLAB header. Each array is stored with its axes reversed, and each struct is a group.
import { product } from '../../model/problem.ts';
import { fromColumnMajor } from '../bytes/numbers.ts';
import type { Contents, StoredArray } from '../contents.ts';
import { type Entry, listEntries } from '../hdf5/entries.ts';
import { MAX_NOTE_BYTES, type Note, noteAt, rowsOfCodes } from '../notes.ts';

const NUMERIC_CLASS = /^(double|single|logical|u?int\d+)$/;

export function isMatlab73(bytes: Buffer): boolean {
  return ['\0\x02IM', '\x02\0MI'].includes(bytes.toString('latin1', 124, 128));
}

function whyUnusable({ attributes, array, unusable }: Entry): string | undefined {
  const arrayClass = String(attributes.get('MATLAB_class')?.[0] ?? (array ? 'double' : 'struct array'));
  if (attributes.has('MATLAB_sparse')) return 'sparse';
  if (attributes.has('MATLAB_empty')) return 'empty';
  if (arrayClass === 'char') return 'text';
  return arrayClass === 'struct' || NUMERIC_CLASS.test(arrayClass) ? unusable : arrayClass;
}

export async function openMatlab73(bytes: Buffer): Promise<Contents> {
  const arrays: StoredArray[] = [];
  const others: string[] = [];
  const notes: Note[] = [];
  // "#refs#" and "#subsystem#" hold the insides of cells and objects.
  const entries = await listEntries(bytes, (path) => !path.startsWith('#'));
  const passedOver = new Set<string>();
  for (const entry of entries) {
    const { path, array } = entry;
    const name = path.replaceAll('/', '.');
    if (path === '') continue;
    const unusable = whyUnusable(entry);
    if (passedOver.has(path.slice(0, path.lastIndexOf('/') + 1))) passedOver.add(`${path}/`);
    else if (unusable) {
      others.push(`${name} (${unusable})`);
      passedOver.add(`${path}/`);
      if (unusable === 'text' && array && product(array.shape) <= MAX_NOTE_BYTES) {
        const shape = array.shape.toReversed();
        notes.push(noteAt(name, () => rowsOfCodes(fromColumnMajor(array.read(), shape), shape[0])));
      }
    } else if (array) {
      const shape = array.shape.toReversed();
      arrays.push({ name, shape, read: () => fromColumnMajor(array.read(), shape) });
    }
  }
  return { format: 'MATLAB 7.3', arrays, others, notes };
}

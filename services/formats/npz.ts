import { damaged } from './bytes/limits.ts';
import { membersOfZip } from './bytes/zip.ts';
import type { Contents, StoredArray } from './contents.ts';
import { refusalOfZip } from './foreign.ts';
import { MAX_NOTE_BYTES, type Note, noteAt } from './notes.ts';
import { npyArray, npySize, readNpyHeader } from './npy.ts';

/** A zip of .npy files. Any other zip is refused as what it is. */
export function openNpz(bytes: Buffer): Contents {
  const all = membersOfZip(bytes);
  // The Finder adds a shadow of each file that it zips.
  const members = all.filter(({ name }) => name.endsWith('.npy') && !name.startsWith('__MACOSX/'));
  if (members.length === 0) throw refusalOfZip(all.map(({ name }) => name));
  const arrays: StoredArray[] = [];
  const others: string[] = [];
  const notes: Note[] = [];
  for (const member of members) {
    const name = member.name.slice(0, -'.npy'.length);
    const header = readNpyHeader(member.head);
    if ('unusable' in header) {
      others.push(`${name} (${header.unusable})`);
      const { textsIn } = header;
      if (textsIn && member.size <= 4 * MAX_NOTE_BYTES) notes.push(noteAt(name, () => textsIn(member.whole())));
      continue;
    }
    const whole = (): Buffer => {
      if (member.size !== npySize(header)) throw damaged('an array is not of the size that its shape implies');
      return member.whole();
    };
    arrays.push(npyArray(name, header, whole));
  }
  return { format: 'NumPy archive', arrays, others, notes };
}

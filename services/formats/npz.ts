import { componentsOf } from '../field/components.ts';
import { AXIS_NAMES, type Field } from '../model/problem.ts';
import { damaged } from './bytes/limits.ts';
import { encodeZip } from './bytes/write-zip.ts';
import { commentOfZip, membersOfZip } from './bytes/zip.ts';
import type { Contents, StoredArray } from './contents.ts';
import { refusalOfZip } from './foreign.ts';
import { MAX_NOTE_BYTES, type Note, noteAt, notesInText } from './notes.ts';
import { encodeNpy, npyArray, npySize, readNpyHeader } from './npy.ts';

/** An array for each name, and no others. The zip's comment, which NumPy passes over, tells an import the box. */
export function encodeNpz(field: Field, names: readonly string[]): Buffer {
  const { shape, lengths, walls } = field;
  const boundary = shape.map((_, axis) => (walls?.[axis] ? 'no-flux' : 'periodic'));
  const spacing = lengths.map((length, axis) => length / shape[axis]);
  return encodeZip(
    componentsOf(field).map((each, at) => ({ name: `${names[at]}.npy`, bytes: encodeNpy(each) })),
    JSON.stringify({ axes: AXIS_NAMES.slice(0, shape.length), lengths, spacing, boundary }),
  );
}

/** A zip of .npy files. Any other zip is refused as what it is. */
export function openNpz(bytes: Buffer): Contents {
  const all = membersOfZip(bytes);
  // The Finder adds a shadow of each file that it zips.
  const members = all.filter(({ name }) => name.endsWith('.npy') && !name.startsWith('__MACOSX/'));
  if (members.length === 0) throw refusalOfZip(all.map(({ name }) => name));
  const arrays: StoredArray[] = [];
  const others: string[] = [];
  const comment = commentOfZip(bytes);
  const notes: Note[] = comment.startsWith('{') ? notesInText(comment) : [];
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

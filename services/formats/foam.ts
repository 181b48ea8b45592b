// An OpenFOAM field: a dictionary round one list of the cells' values. The mesh is in other files.
import { InputError } from '../model/errors.ts';
import { cutShort, quoted } from './bytes/limits.ts';
import { decodeNumbers } from './bytes/numbers.ts';
import { type Contents, checkedCount } from './contents.ts';
import { SAVE_AS_IMAGE, unreadFormat } from './foreign.ts';
import { noteOf } from './notes.ts';
import { Cursor } from './vtk/cursor.ts';

const HEAD_BYTES = 2 ** 14;
const MAX_PATCH_BYTES = 2 ** 26;

export function openFoam(bytes: Buffer): Contents {
  const head = bytes.toString('latin1', 0, HEAD_BYTES);
  const entry = (key: string): string => new RegExp(`\\b${key}\\s+("[^"]*"|[^\\s;]+)\\s*;`).exec(head)?.[1] ?? '';
  if (!/^volScalarField/.test(entry('class')))
    throw unreadFormat(`an OpenFOAM file of class ${quoted(entry('class'))}`, 'Import a volScalarField.');
  if (/\binternalField\s+uniform\b/.test(head))
    throw new InputError('Its internalField is uniform, so it holds no pattern. Import the field of a later time.');
  const list = /\b(?:internalField|value)\s+nonuniform\s+List<scalar>\s*(\d+)\s*\(/.exec(head);
  if (!list) throw unreadFormat('an OpenFOAM field with no list of values', SAVE_AS_IMAGE);
  const [count, start] = [Number(list[1]), list.index + list[0].length];

  const read = (): Float64Array => {
    const arch = entry('arch');
    const type = arch.includes('scalar=32') ? 'f4' : 'f8';
    if (entry('format') === 'binary')
      return decodeNumbers(bytes.subarray(start), type, checkedCount([count]), !arch.includes('MSB'));
    const end = bytes.indexOf(')', start);
    if (end < 0) throw cutShort();
    return new Cursor(bytes.subarray(start, end)).numbers(checkedCount([count]));
  };

  const from = bytes.lastIndexOf('boundaryField');
  const tail = from < 0 ? '' : bytes.toString('latin1', from, from + MAX_PATCH_BYTES);
  const patches = [...tail.matchAll(/(?<!\S)([^\s{}]{1,100})\s*\{[^{}]{0,400}?\btype\s+(\w+)\s*;/g)];
  const shared = patches.find(([, , type]) => type.startsWith('processor'));
  if (shared)
    throw new InputError(
      `It is one process's piece of a larger field: its patch ${quoted(shared[1])} has type ${shared[2]}. Merge the pieces with reconstructPar, and import the whole.`,
    );
  return {
    format: 'OpenFOAM field',
    arrays: [{ name: entry('object'), shape: [count], read, isCellData: true, isFlattened: true }],
    notes: patches
      .filter(([, , type]) => type !== 'empty')
      .map(([, patch, type]) => noteOf('boundaryField', patch.replaceAll('"', ''), [type])),
  };
}

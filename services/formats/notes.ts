// What a file records beside its arrays: attributes, texts and the lines of a header.
import { readLength, readNumber } from '../input/numbers.ts';

export type NoteValue = number | string;

export interface Note {
  /** The path of the group or array that holds it, which is empty for the file as a whole. */
  place: string;
  name: string;
  /** Last axis fastest. */
  read(): NoteValue[];
  /** Set for a matrix. */
  shape?: number[];
}

/** Up to a 4×4 matrix. */
export const MAX_NOTE_VALUES = 16;
export const MAX_NOTE_BYTES = 2 ** 16;
const MAX_DEPTH = 4;

/** A name, any units, and the sign that gives it a value. */
const ASSIGNMENT = /(?<![\w.])["']?([A-Za-z_][\w.]{0,60})["']? ?(?:[([][^()[\]=:]{1,10}[)\]] ?)?[=:]/g;
const WORD = /^[A-Za-z_]\w*$/;

export function noteOf(place: string, name: string, values: NoteValue[]): Note {
  return { place, name, read: () => values };
}

/** Splits "run/params/Lx" or "run.params.Lx" at its last step. */
export function noteAt(path: string, read: Note['read']): Note {
  const cut = Math.max(path.lastIndexOf('/'), path.lastIndexOf('.'));
  return { place: path.slice(0, Math.max(0, cut)), name: path.slice(cut + 1), read };
}

/** Up to the first NUL. Blanks pad the rows of a matrix of letters. */
export function textOfCodes(codes: Float64Array): string {
  const letters = Array.from(codes.subarray(0, MAX_NOTE_BYTES), (code) => String.fromCharCode(code));
  return letters.join('').split('\0', 1)[0].trim();
}

/** The rows of a matrix of letters, as MATLAB keeps texts. */
export function rowsOfCodes(codes: Float64Array, rows: number): string[] {
  const width = codes.length / rows;
  return Array.from({ length: Math.min(rows, MAX_NOTE_VALUES) }, (_, row) =>
    textOfCodes(codes.subarray(row * width, (row + 1) * width)),
  );
}

function numberIn(word: string): number | undefined {
  const [over, under = '1', ...rest] = word.split('/');
  const ratio = Number(readNumber(over)) / Number(readNumber(under));
  return rest.length === 0 && Number.isFinite(ratio) ? ratio : readLength(word.replace(/(np|numpy|math)\.pi/, 'pi'));
}

/** The items of a list as people type it, such as "[2 pi, 1/2]", "64x32" or "periodic, no-flux". */
export function valuesIn(text: string): NoteValue[] {
  return text
    .slice(0, 400)
    .replace(/\s+/g, ' ')
    .replace(/ ?([*/]) ?/g, '$1')
    .replace(/(\d) (pi\b|π)/gi, '$1$2')
    .replace(/([\d.]|pi|π) ?[x×] ?(?=[\d.]|pi|π)/g, '$1 ')
    .split(/[ ,;()[\]{}"']+/)
    .filter(Boolean)
    .map((word) => numberIn(word) ?? word);
}

function notesInJson(value: unknown, place: string, name: string, depth: number): Note[] {
  const items = [value].flat(2);
  if (items.length <= MAX_NOTE_VALUES && items.every((item) => typeof item !== 'object')) {
    const note = noteOf(
      place,
      name,
      items.map((item) => (typeof item === 'number' ? item : String(item))),
    );
    return [
      Array.isArray(value) && Array.isArray(value[0]) ? { ...note, shape: [value.length, value[0].length] } : note,
    ];
  }
  if (depth === MAX_DEPTH || Array.isArray(value)) return [];
  const inside = [place, name].filter(Boolean).join('/');
  return Object.entries(value ?? {}).flatMap(([key, each]) => notesInJson(each, inside, key, depth + 1));
}

/** "Lx = 2, Ly = 1", or with no signs, "Lx 2 Ly 1". */
function notesInLine(line: string, place: string): Note[] {
  const signs = [...line.matchAll(ASSIGNMENT)];
  const assigned = signs.map(({ 0: sign, 1: name, index }, at) => {
    const values = valuesIn(line.slice(index + sign.length, signs[at + 1]?.index));
    return noteAt(place ? `${place}/${name}` : name, () => values);
  });
  // "box size = 2" is also box_size.
  const phrase = /^([A-Za-z]+ [A-Za-z]+) ?[=:]/.exec(line)?.[1];
  if (phrase && assigned.length > 0) assigned.push({ ...assigned[0], name: phrase });
  if (signs.length > 0) return assigned;
  const words = valuesIn(line);
  return words.flatMap((word, at) => {
    const end = words.findIndex((each, after) => after > at && typeof each === 'string');
    const values = words.slice(at + 1, end < 0 ? undefined : end);
    const isPair = values.length > 0 || (at === 0 && words.length === 2);
    return typeof word === 'string' && isPair ? [noteOf(place, word, values.length > 0 ? values : [words[1]])] : [];
  });
}

/** The settings in a header or a stored text: JSON, assignments, or a line of names above a line of their values. */
export function notesInText(text: string, place: string = ''): Note[] {
  const lines = text
    .slice(0, MAX_NOTE_BYTES)
    .split('\n')
    .map((line) =>
      line
        .replace(/^[\s#%/!]+/, '')
        .replace(/\s[#%!].*/, '')
        .replace(/\s+/g, ' '),
    );
  try {
    return notesInJson(JSON.parse(lines.join('\n')), place, '', 0);
  } catch {
    return lines.flatMap((line, at) => {
      const [names, below] = [valuesIn(line), valuesIn(lines[at + 1] ?? '')];
      const isTable =
        names.length === below.length &&
        names.every((name) => WORD.test(String(name))) &&
        below.every((value) => typeof value === 'number');
      return isTable
        ? names.map((name, column) => noteOf(place, String(name), [below[column]]))
        : notesInLine(line, place);
    });
  }
}

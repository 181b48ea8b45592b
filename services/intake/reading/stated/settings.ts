// A file's scalars, attributes and header, as they bear on one of its arrays, whatever the format.
import type { StoredArray } from '../../../formats/contents.ts';
import { MAX_NOTE_VALUES, type Note, type NoteValue, noteAt, notesInText, valuesIn } from '../../../formats/notes.ts';
import { roundest } from '../../../input/numbers.ts';
import { InputError } from '../../../model/errors.ts';
import { product } from '../../../model/problem.ts';
import { quoteOf } from './statement.ts';

/** Texts under such names may hold settings of their own. */
const HOLDS_SETTINGS =
  /^(p|pars?|cfg|opts?|sim|run)$|param|config|setting|meta|attr|header|info|input|option|args|grid|domain|comment|descr|title/i;
const MOST_TEXTS = 32;
/** After a number, these make a formula, and are no unit. */
const FACTOR = /^([\^+√-]|sqrt|d[xyz]$|eps|xi$|lambda)/i;

export interface Setting {
  name: string;
  /** The name that matched: in lower case, of letters and digits only, and perhaps after that of its group. */
  key: string;
  values: NoteValue[];
  /** The values up to the first that is no number, so without their units. */
  numbers: number[];
  shape?: number[];
  /** Whether it is an attribute of the field's array itself. */
  isOwn: boolean;
  quote: string;
}

/** A number for each axis. `letters` are set if the names say which, as Lx and Ly do. */
export interface PerAxis {
  numbers: number[];
  letters?: string[];
  quote: string;
}

interface Entry {
  note: Note;
  keys: string[];
  nearness: number;
  isOwn: boolean;
}

const keyOf = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');
const stepsOf = (path: string): string[] => path.replace(/:\d+$/, '').split(/[/.]/).filter(Boolean);

/** An attribute that cannot be decoded need not cost the field. */
function valuesOf(note: Note): NoteValue[] {
  try {
    return note.read();
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function settingOf({ note, isOwn }: Entry, key: string): Setting {
  const values = valuesOf(note).flatMap((value) => (typeof value === 'string' ? valuesIn(value) : value));
  const words = values.findIndex((value) => typeof value === 'string');
  const end = words < 0 ? undefined : FACTOR.test(`${values[words]}`) ? 0 : words;
  // In single precision, 0.1 comes back as 0.100000001.
  const numbers = (values.slice(0, end) as number[]).map((number) =>
    Math.fround(number) === number && !Number.isInteger(number * 2 ** 16) && Number.isFinite(number)
      ? roundest(number, 6e-8 * Math.abs(number))
      : number,
  );
  const shown = (numbers.length > 0 ? numbers.map((number) => Number(number.toPrecision(8))) : values).slice(0, 9);
  const quote = `${note.name.slice(0, 40)} = ${shown.length > 1 ? `[${shown.join(', ')}]` : shown}`;
  return { name: note.name, key, values, numbers, shape: note.shape, isOwn, quote: quote.replace(/\p{Cc}/gu, '') };
}

export class Settings {
  readonly #entries: Entry[];

  /** `fields` names all the arrays that could have been chosen. What lies beside a namesake of the field is that one's. */
  constructor(notes: readonly Note[], arrays: readonly StoredArray[], field: string, fields: readonly string[]) {
    const own = stepsOf(field);
    const small = arrays.filter(({ name, shape }) => name !== field && product(shape) <= MAX_NOTE_VALUES);
    const large = new Set(arrays.filter(({ shape }) => product(shape) > 1).map(({ name }) => String(stepsOf(name))));
    const taken = new Set(
      fields
        .map(stepsOf)
        .filter((steps) => steps.at(-1) === own.at(-1))
        .map((steps) => String(steps.slice(0, -1))),
    );
    const entryOf = (note: Note): Entry[] => {
      const place = stepsOf(note.place);
      const parted = place.findIndex((step, at) => step !== own[at]);
      const isAbove = parted < 0;
      if (!isAbove && place.some((_, at) => at >= parted && taken.has(String(place.slice(0, at + 1))))) return [];
      const joined = keyOf(`${place.at(-1) ?? ''}${note.name}`);
      // The "length" of the array x is x's alone.
      const keys = !isAbove && large.has(String(place)) ? [joined] : [keyOf(note.name), joined];
      const isOwn = isAbove && own.length > 0 && place.length === own.length;
      return [{ note, keys, nearness: isAbove ? 2 * place.length + 1 : 2 * parted, isOwn }];
    };
    const scalars = small.map(({ name, shape, read }) => ({ ...noteAt(name, () => [...read()]), shape }));
    const direct = [...notes, ...scalars].flatMap(entryOf);
    const within = direct
      .filter(({ note }) => HOLDS_SETTINGS.test(note.name))
      .slice(0, MOST_TEXTS)
      .flatMap(({ note, nearness }) =>
        valuesOf(note)
          .flatMap((text) => (typeof text === 'string' && /[=:]/.test(text) ? notesInText(text, note.name) : []))
          .flatMap(entryOf)
          .map((entry) => ({ ...entry, nearness: nearness - 0.5 })),
      );
    this.#entries = [...direct, ...within].sort((a, b) => b.nearness - a.nearness);
  }

  /** For each key that the pattern matches whole, the setting nearest to the field. */
  all(pattern: string): Setting[] {
    const whole = new RegExp(`^(?:${pattern})$`);
    const found = new Map<string, Setting>();
    for (const entry of this.#entries) {
      const key = entry.keys.find((each) => whole.test(each));
      if (key && !found.has(key)) found.set(key, settingOf(entry, key));
    }
    return [...found.values()].filter(({ values }) => values.length > 0);
  }

  /** The same, for those that are finite numbers. */
  numeric(pattern: string): Setting[] {
    return this.all(pattern).filter(({ numbers }) => numbers.length > 0 && numbers.every(Number.isFinite));
  }

  /** From names with an axis's letter where the pattern has "@": "l@" finds Lx, L_y and so on. */
  lettered(pattern: string): PerAxis | undefined {
    const [x, y, z] = [...'xyz'].map((letter) => this.numeric(pattern.replaceAll('@', letter))[0]);
    // MATLAB codes write lx = [2, 1].
    if (x?.numbers.length > 1 && x.numbers.length <= 4 && !y && !z) return { numbers: x.numbers, quote: x.quote };
    const found = Object.entries({ x, y, z }).filter(([, setting]) => setting?.numbers.length === 1);
    if (found.length === 0) return undefined;
    return {
      numbers: found.map(([, { numbers }]) => numbers[0]),
      letters: found.map(([letter]) => letter),
      quote: quoteOf(found.map(([, setting]) => setting)),
    };
  }

  /** Under names with letters, and then as vectors or scalars. */
  perAxis(lettered: string, plain: string): PerAxis[] {
    const vectors = this.numeric(plain).map(({ numbers, quote }) => ({ numbers, quote }));
    return [this.lettered(lettered) ?? [], vectors].flat();
  }
}

/** Its numbers for the axes that have these letters. A 2D field takes Lx and Lz if there is no Ly. */
export function along({ numbers, letters }: PerAxis, wanted: readonly string[]): number[] | undefined {
  if (letters && wanted.every((letter) => letters.includes(letter)))
    return wanted.map((letter) => numbers[letters.indexOf(letter)]);
  const fits = letters ? numbers.length === wanted.length : numbers.length >= wanted.length && numbers.length <= 4;
  if (!fits) return undefined;
  return !letters && numbers.length === 3 && wanted.length < 3
    ? wanted.map((letter) => numbers['xyz'.indexOf(letter)])
    : numbers.slice(0, wanted.length);
}

// What a file says of its boundaries.
import type { NoteValue } from '../../../formats/notes.ts';
import { InputError } from '../../../model/errors.ts';
import type { Arranged } from '../arrange.ts';
import type { ReadOptions } from '../options.ts';
import type { ListOrder } from './order.ts';
import type { Setting, Settings } from './settings.ts';
import { quoteOf, type Stated, type Warn } from './statement.ts';

const FACE =
  '(?:[xyz](?:lo|hi|min|max|low|high|lower|upper|left|right|0|1)?|left|right|top|bottom|front|back|east|west|north|south)';
const withFace = (stem: string): string => `(?:${stem})${FACE}?|${FACE}(?:${stem})`;
const PERIODIC_FLAG = '(?:is|use)?periodic(?:bcs?|ity|boundary|boundaries)?|pbcs?';
const WALL_FLAG = 'walls|haswalls?|noflux';
const CONDITION = '(?:bcs?|boundary|boundaries)(?:conditions?|conds?)?(?:types?|kind)?';
const PATCH = 'boundaryfield\\w*';

const PERIODIC = /^(periodic|cyclic|wrap|pbc|circular|p$)/;
const NO_FLUX =
  /^(homogeneous)?(neumann|(no|zero)(flux|gradient|derivative)|reflect|mirror|symmetr|insulat|adiabatic|natural)/;
const OTHER =
  /^(homogeneous|in)?(dirichlet|fixed|robin|mixed|antiperiodic|leesedwards|wetting|contactangle|inlet|outlet|inflow|outflow|absorbing|value)/;

type Kind = 'periodic' | 'no-flux' | 'other';

interface Claim {
  /** One for each axis or face that it lists, or one for all. */
  kinds: Kind[];
  /** The axis, if its name gives one. */
  letter?: string;
  /** A list on the array itself follows its axes, unless the file's other lists show otherwise. */
  isOwn?: boolean;
  quote: string;
}

function flagOf(value: NoteValue): boolean | undefined {
  const word = String(value).toLowerCase().replaceAll('.', '');
  return /^(1|t|true|yes|on)$/.test(word) ? true : /^(0|f|false|no|off)$/.test(word) ? false : undefined;
}

function kindOf(word: string): Kind | undefined {
  const plain = word.toLowerCase().replace(/[^a-z]/g, '');
  return PERIODIC.test(plain) ? 'periodic' : NO_FLUX.test(plain) ? 'no-flux' : OTHER.test(plain) ? 'other' : undefined;
}

/** Numbers are left out, since each code numbers its conditions in its own way. */
function kindsOf({ key, values }: Setting): Kind[] {
  if (new RegExp(`^(?:${withFace(`${PERIODIC_FLAG}|${WALL_FLAG}`)})$`).test(key)) {
    const flags = values.map(flagOf);
    const meansPeriodic = /periodic|pbc/.test(key);
    if (!flags.includes(undefined)) return flags.map((flag) => (flag === meansPeriodic ? 'periodic' : 'no-flux'));
  }
  const words = values.join(' ').replace(/\b(no|zero|anti|lees|homogeneous) /gi, '$1');
  return words.split(' ').flatMap((word) => kindOf(word) ?? []);
}

/** In 3D, codes disagree on whether the top is along y or z. */
function letterOf(key: string, letters: readonly string[]): string | undefined {
  const face = key.replace(new RegExp(`boundaryfield|${PERIODIC_FLAG}|${WALL_FLAG}|${CONDITION}`), '');
  if (!new RegExp(`^${FACE}$`).test(face)) return undefined;
  if (/^[xyz]/.test(face)) return face[0];
  if (/left|right|east|west/.test(face)) return 'x';
  return letters.length === 2 && /top|bottom|north|south/.test(face) ? letters[1] : undefined;
}

function claimsIn(settings: Settings, letters: readonly string[], warn: Warn): Claim[] {
  const found = settings.all(`${withFace(`${PERIODIC_FLAG}|${WALL_FLAG}|${CONDITION}`)}|${PATCH}`);
  return found.flatMap((setting) => {
    const { key, values, quote, isOwn } = setting;
    const kinds = kindsOf(setting);
    const listed = /periodic|pbc/.test(key) && /^[xyz,]+$/.test(`${values}`) ? `${values}` : undefined;
    if (listed)
      return letters.map(
        (letter): Claim => ({ kinds: [listed.includes(letter) ? 'periodic' : 'no-flux'], letter, quote }),
      );
    if (kinds.length === 0 && /bc|bound/.test(key) && values.length <= 2 * letters.length && !/^auto/.test(`${values}`))
      warn(`The file states ${quote}, which names no boundary that import knows.`);
    return kinds.length > 0 ? [{ kinds, letter: letterOf(key, letters), quote, isOwn }] : [];
  });
}

function kindsAlong({ kinds, letter }: Claim, { letters, storedAt }: Arranged, axis: number, order: ListOrder): Kind[] {
  if (letter) return letter === letters[axis] ? kinds : [];
  const [at, all] = order === 'as stored' ? [storedAt[axis], 'zyx'] : [axis, 'xyz'];
  if (kinds.length === letters.length) return [kinds[at]];
  if (kinds.length === 3 && letters.length < 3) return [kinds[all.indexOf(letters[axis])]];
  return kinds.length === 2 * letters.length ? kinds.slice(2 * at, 2 * at + 2) : kinds;
}

export function wallsIn(
  settings: Settings,
  samples: Arranged,
  listOrder: ListOrder | undefined,
  options: ReadOptions,
  warn: Warn,
): Stated['walls'] {
  const { letters } = samples;
  const claims = claimsIn(settings, letters, warn).filter(({ letter }) => !letter || letters.includes(letter));
  const kindsIf = (usual: ListOrder): Set<Kind>[] =>
    letters.map((_, axis) => {
      // What names an axis overrules what is said of all.
      const own = claims.filter(({ letter }) => letter === letters[axis]);
      return new Set(
        (own.length > 0 ? own : claims).flatMap((claim) =>
          kindsAlong(claim, samples, axis, listOrder ?? (claim.isOwn ? 'as stored' : usual)),
        ),
      );
    });
  const kinds = kindsIf('x first');
  const isPeriodic = kinds.every((each) => each.size === 1 && each.has('periodic'));
  const wetting = settings
    .numeric('(?:contact|wetting)angle')
    .filter(({ numbers }) => !isPeriodic && numbers.some((each) => each !== 90 && Math.abs(each - Math.PI / 2) > 1e-3));
  const quote = quoteOf([...claims, ...wetting]);
  if ((options as { confinement?: object }).confinement) return undefined;
  const isForeign = wetting.length > 0 || kinds.some((each) => each.has('other'));
  if (!isForeign && kinds.every(({ size }) => size <= 1)) {
    const value = kinds.map((each) => (each.size === 0 ? undefined : each.has('no-flux')));
    const [xFirst, asStored] = [kinds, kindsIf('as stored')].map((all) =>
      String(all.map((each) => (each.has('no-flux') ? 'no-flux' : 'periodic'))),
    );
    if (xFirst !== asStored) {
      if (options.boundary !== undefined) return undefined;
      const doubt = `It states ${quote}, but not in which order, and its array does not have x first. Give --boundary ${asStored} if the list follows the array, or --boundary ${xFirst} if it starts with x.`;
      if (!options.asIs) throw new InputError(doubt);
      warn(doubt);
    }
    return claims.length > 0 ? { value, quote } : undefined;
  }
  if (isForeign ? !options.asIs : options.boundary === undefined)
    throw new InputError(
      isForeign
        ? `It states ${quote}. The problem's boundaries are periodic or no-flux, so its steady states differ. State such walls as docs/walls.md shows. To import it all the same, give --boundary no-flux --as-is.`
        : `It states ${quote}, which does not show which axes have walls. Give one for each axis, such as --boundary ${letters.map((_, axis) => (axis === 0 ? 'periodic' : 'no-flux'))}.`,
    );
  if (isForeign) warn(`The file states ${quote}, but its boundaries are taken to be periodic or no-flux.`);
  return undefined;
}

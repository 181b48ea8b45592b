// The names under which codes record their grid's counts, sides and spacings.
import { latticeIn } from './cell.ts';
import type { PerAxis, Setting, Settings } from './settings.ts';
import { quoteOf } from './statement.ts';

export interface Size extends PerAxis {
  kind: 'lengths' | 'spacings';
  /** Whether its name can mean nothing else. */
  isSure: boolean;
}

const OF_BOX = '(?:box|domain|system|sim(?:ulation)?box|physical)';
const SIDE = '(?:len|lengths?|sizes?|sides?|sidelengths?|widths?|dims?|dimensions|l)';
const LETTERED_SIDES = `l@|@l|@(?:len|length)|(?:len|length)@|${OF_BOX}${SIDE}?@|lbox@`;
const SIDES = `lengths|sidelengths?|sides|l(?:box|domain)|${OF_BOX}${SIDE}|box|domain`;
const LETTERED_SPACINGS = 'd@|del(?:ta)?@|(?:grid)?spacing@|@spacing';
const SPACINGS = '(?:grid|mesh|voxel|pixel)?spacings?|(?:voxel|pixel)size|gridstep|dxyz?';
const BOUNDS = `${OF_BOX}?(?:bounds|limits)|bbox|boundingbox|box|domain|(?:domain|box)?extents?`;
const LOWER = `${OF_BOX}(?:lo|min|lower|left(?:edge)?)|problo|lowerbounds?`;
const UPPER = `${OF_BOX}(?:hi|max|upper|right(?:edge)?)|probhi|upperbounds?`;

/** How many samples or cells it says that there are. Axes of one are left out. */
export function countsIn(settings: Settings): PerAxis | undefined {
  const lettered = 'n@|n(?:um)?(?:cells?|points?|grid)@|num@|@(?:points|cells)';
  const all = settings.perAxis(lettered, '(?:grid|mesh)?shape|n|ns|n(?:cells?|grid)|grid(?:size|points)|resolution');
  const counts = all.find(({ numbers }) => numbers.length <= 4 && numbers.every((n) => Number.isInteger(n) && n > 0));
  const kept = <Item>(items: Item[]): Item[] => items.filter((_, at) => Number(counts?.numbers[at]) > 1);
  return counts && { ...counts, numbers: kept(counts.numbers), letters: counts.letters && kept(counts.letters) };
}

/** As [x0, x1, y0, y1], or as two corners. */
function spansOf({ numbers }: Setting): number[] | undefined {
  const half = numbers.length / 2;
  if (!Number.isInteger(half)) return undefined;
  const firsts = numbers.slice(0, half);
  const pairs = firsts.map((_, at) => numbers[2 * at + 1] - numbers[2 * at]);
  const corners = firsts.map((low, at) => numbers[half + at] - low);
  return [pairs, corners].find((spans) => spans.every((span) => span > 0));
}

function letteredSpans(settings: Settings): PerAxis | undefined {
  const spans = [...'xyz'].flatMap((letter) => {
    const [range] = settings.numeric(`${letter}(?:lims?|limits|range|bounds|span|interval)|(?:bounds|range)${letter}`);
    const [low] = settings.numeric(`${letter}(?:min|lo|low|lower|start|left)|min${letter}`);
    const [high] = settings.numeric(`${letter}(?:max|hi|high|upper|end|right)|max${letter}`);
    const parts = range ? [range] : low && high ? [low, high] : [];
    const ends = parts.flatMap(({ numbers }) => numbers);
    return ends.length === 2 && ends[1] > ends[0] ? [{ letter, span: ends[1] - ends[0], quote: quoteOf(parts) }] : [];
  });
  if (spans.length === 0) return undefined;
  return { numbers: spans.map(({ span }) => span), letters: spans.map(({ letter }) => letter), quote: quoteOf(spans) };
}

function spansIn(settings: Settings, dim: number): PerAxis[] {
  const [[low], [high]] = [LOWER, UPPER].map((names) => settings.numeric(names));
  const corners = low &&
    high && { numbers: high.numbers.map((end, at) => end - low.numbers[at]), quote: quoteOf([low, high]) };
  const listed = settings.numeric(BOUNDS).flatMap((setting) => {
    const { numbers, quote } = setting;
    // [-1, 1] may serve every axis, but [1, 2] is two sides.
    const isBounds = numbers.length >= 2 * dim || (numbers.length === 2 && numbers[0] <= 0);
    const spans = isBounds ? spansOf(setting) : undefined;
    return spans ? [{ numbers: spans, quote }] : [];
  });
  return [letteredSpans(settings) ?? [], corners ?? [], listed].flat();
}

/** All that may give the box of a field with `dim` axes, the plainest first. */
export function sizesIn(settings: Settings, dim: number): Size[] {
  const sized = (kind: Size['kind'], isSure: boolean, found: PerAxis[]): Size[] =>
    found.map((each) => ({ ...each, kind, isSure }));
  const spans = spansIn(settings, dim);
  const sides = settings
    .perAxis(LETTERED_SIDES, SIDES)
    .filter(({ quote }) => !spans.some((span) => span.quote === quote));
  // Dx is as often a diffusivity.
  const spacings = sized('spacings', true, settings.perAxis(LETTERED_SPACINGS, SPACINGS)).map((size) => ({
    ...size,
    isSure: !/^D_?[xyz] /.test(size.quote),
  }));
  const doubtful = settings.perAxis(
    'size@|@size|@max|width@',
    'ls?|length|side|size|extents?|cell|(?:unit)?cell(?:size|lengths?)|period',
  );
  return [
    ...sized('lengths', true, [...sides, ...spans, ...latticeIn(settings, dim)]),
    ...spacings,
    ...sized('lengths', false, doubtful),
    ...sized('spacings', false, settings.perAxis('h@', 'h|dh|cellsize|mesh(?:size|width)')),
  ].filter(({ numbers, letters }) => numbers.length <= 4 && (letters ?? numbers).length > 0 && numbers[0] > 0);
}

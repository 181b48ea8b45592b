// The words for readings of the ends and the walls.
import { GRID_AXIS_NAMES } from '../../model/problem.ts';
import { listed } from '../../model/shape-names.ts';
import type { AxisReading } from '../judging/likely-ends.ts';
import { cellsOf, type Ends, type Exhibit } from '../judging/reading.ts';
import type { Subject } from '../judging/subject.ts';

export function axesWhere(flags: readonly boolean[]): string {
  return listed(GRID_AXIS_NAMES.filter((_, axis) => flags[axis]));
}

export function layersOf(count: number): string {
  return `${count} ${count === 1 ? 'layer' : 'layers'} of ghost cells`;
}

function oneForAll<Item>(items: Item[]): Item[] {
  return items.every((item) => item === items[0]) ? items.slice(0, 1) : items;
}

export function boundaryFlag(ends: readonly Ends[]): string {
  return `--boundary ${oneForAll(ends.map(({ isWalled }) => (isWalled ? 'no-flux' : 'periodic')))}`;
}

/** `choices` have walls where none were stated. */
export function askWalls(exhibit: Exhibit, choices: readonly Ends[][], best: Pick<Subject, 'isBalanced'>): string {
  const added = (ends: Ends[]): boolean[] => ends.map(({ isWalled }, axis) => isWalled && !exhibit.walls[axis]);
  const inAll = added(choices[0]).map((_, axis) => choices.every((ends) => added(ends)[axis]));
  const broken = inAll.includes(true) ? inAll : added(choices[0]);
  const [first, ...others] = new Set(choices.map(boundaryFlag));
  const only =
    others.length > 0 ? `, or ${others.join(' or ')} if it has ${first.includes(',') ? 'more' : 'no others'}` : '';
  const cell = exhibit.problem?.domain.cell ? ' Walls fix the box, so leave out --cell too.' : '';
  const mayBeTime = !exhibit.isSpace && !best.isBalanced && broken.length > 1 && (broken[0] || broken.at(-1));
  const time = mayBeTime ? ' If that axis is time, choose a frame with --frame.' : '';
  return `Its opposite faces do not meet along ${axesWhere(broken)}, so it is not periodic there. If it has walls, give ${first}${only}.${cell}${time}`;
}

function endpointFlag(ends: readonly Ends[]): string {
  const repeats = ends.map(({ extra }) => extra % 2 === 1);
  if (oneForAll(repeats).length === 1) return repeats[0] ? '--endpoint' : '--no-endpoint';
  return `--endpoint-along ${GRID_AXIS_NAMES.filter((_, axis) => repeats[axis])}`;
}

function describeChoice(exhibit: Exhibit, ends: readonly Ends[]): string {
  const layers = ends.map(({ extra }, axis) => (extra >> 1) + (exhibit.dropped?.[axis] ?? 0));
  const repeated = ends.find(({ extra }) => extra % 2 === 1);
  const parts = [
    Math.max(...layers) > 0 && `${layersOf(Math.max(...layers))}, whose edges are copies`,
    repeated && (repeated.isWalled ? 'samples on the walls' : 'a repeated end'),
  ].filter(Boolean);
  const holds = parts.length > 0 ? `with ${parts.join(', and ')}` : 'and nothing else';
  return `--ghost-layers ${oneForAll(layers)} ${endpointFlag(ends)} if it holds ${cellsOf(exhibit, ends).join('×')} cells ${holds}`;
}

/** `choices` differ in their ends, the likeliest first. */
export function askEnds(exhibit: Exhibit, choices: readonly AxisReading[][]): string {
  const open = choices[0].map(({ extra }, axis) => choices.some((ends) => ends[axis].extra !== extra));
  const isSimple = choices.every((ends) => ends.every(({ extra }) => extra < 2 && extra === ends[0].extra));
  if (!isSimple || exhibit.isPlain)
    return `Its ends along ${axesWhere(open)} can be read in more than one way. Give ${choices.map((ends) => describeChoice(exhibit, ends)).join('; or ')}.`;
  const question = choices[0][open.indexOf(true)].isWalled
    ? 'its first and last samples lie on the walls, or half a cell inside'
    : 'its last sample repeats its first, or lies one step short of the period';
  return `Nothing shows whether, along ${axesWhere(open)}, ${question}. Give --endpoint for the first, or --no-endpoint for the second.`;
}

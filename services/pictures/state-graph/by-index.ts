import { type Element, element } from '../../formats/xml.ts';
import { describeStability } from '../../model/describe.ts';
import type { GraphState, StateGraph } from '../../model/state-graph.ts';
import { number } from '../axis.ts';
import { FONT_SIZE, pathThrough, text } from '../elements.ts';
import type { Entry } from '../key.ts';
import {
  dot,
  fitted,
  type GraphDrawing,
  LINE_HEIGHT,
  lettered,
  morphologyEntries,
  type Palette,
  type Spot,
  stroked,
  textLines,
  withKey,
} from './drawing.ts';

const LEFT = 56;
const ROW = 92;
const WIDEST_PITCH = 300;
const SWEEPS = 4;

/** The highest index first. Each state is drawn towards the mean place of its neighbours, so that fewer edges cross. */
function rowsOf({ states, edges }: StateGraph): GraphState[][] {
  const indices = [...new Set(states.map(({ morseIndex }) => morseIndex))].sort((a, b) => b - a);
  const rows = indices.map((index) => states.filter(({ morseIndex }) => morseIndex === index));
  const neighbours = new Map(states.map(({ id }): [string, string[]] => [id, []]));
  for (const { from, to } of edges) {
    neighbours.get(from)?.push(to);
    neighbours.get(to)?.push(from);
  }
  const places = new Map<string, number>();
  const note = (row: readonly GraphState[]): void => {
    for (const [place, { id }] of row.entries()) places.set(id, (place + 0.5) / row.length);
  };
  const pull = ({ id }: GraphState): number => {
    const others = neighbours.get(id) ?? [];
    return others.reduce((sum, other) => sum + (places.get(other) ?? 0), 0) / others.length || (places.get(id) ?? 0);
  };
  rows.forEach(note);
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    for (const row of sweep % 2 === 0 ? rows.toReversed() : rows) note(row.sort((a, b) => pull(a) - pull(b)));
  return rows;
}

/** One that passes over rows bows to the left, away from the names and from the states in its way. */
function arrow([x, y]: number[], [toX, toY]: number[], clearance: number): { shaft: string; head: string } {
  const skipped = Math.round((toY - y) / ROW) - 1;
  const bend = [Math.max(LEFT, (x + toX) / 2 - 64 * skipped), (y + toY) / 2];
  const angle = Math.atan2(bend[1] - toY, bend[0] - toX);
  const back = (length: number, aside: number = 0): number[] => [
    toX + length * Math.cos(angle) - aside * Math.sin(angle),
    toY + length * Math.sin(angle) + aside * Math.cos(angle),
  ];
  const curve = [...bend, ...back(clearance + 6)].map((each) => each.toFixed(1)).join(' ');
  return {
    shaft: `${pathThrough([[x, y]])}Q${curve}`,
    head: `${pathThrough([back(clearance), back(clearance + 8, 2.8), back(clearance + 8, -2.8)])}z`,
  };
}

/** A row for each Morse index that has a state, and an arrow for each search that ran downhill. */
export function drawByIndex(graph: StateGraph, palette: Palette, width: number): GraphDrawing {
  const rows = rowsOf(graph);
  const room = Math.max(1, width - LEFT - 10);
  const [marks, labels, axis]: Element[][] = [[], [], []];
  const nodes = new Map<string, Spot & { radius: number; lines: string }>();
  for (const [level, row] of rows.entries()) {
    const y = ROW * (level + 0.5);
    const pitch = Math.min(WIDEST_PITCH, room / row.length);
    const radius = Math.max(1.5, Math.min(7, pitch / 2.6));
    const names = row.map(({ name }) => fitted(name, 0.8 * pitch - 22, 4));
    const isNamed = names.every((lines) => lines !== undefined) && pitch > 110;
    axis.push(text(String(row[0].morseIndex), LEFT - 14, y, 'end'));
    for (const [place, state] of row.entries()) {
      const { id, name, energy, morphology } = state;
      const x = LEFT + (room - pitch * row.length) / 2 + pitch * (place + (isNamed ? 0.2 : 0.5));
      const words = `${name}: ${describeStability(state)}, energy ${number(energy, 7)}`;
      nodes.set(id, { kind: 'state', id, at: [x, y], words, radius, lines: '' });
      marks.push(dot([x, y], radius, palette(morphology), element('title', {}, `${words} (${id})`)));
      const lines = [...(names[place] ?? []), number(energy, 7)];
      if (isNamed) labels.push(...textLines(lines, x + 14, y - (LINE_HEIGHT * (lines.length - 1)) / 2, 'start'));
    }
  }
  const arrows = graph.edges.flatMap(({ from, to }) => {
    const [source, target] = [nodes.get(from), nodes.get(to)];
    if (!source || !target) return [];
    const drawn = arrow(source.at, target.at, target.radius + 2);
    for (const node of [source, target]) node.lines += drawn.shaft;
    return [drawn];
  });
  const bottom = ROW * rows.length;
  axis.push(
    element('g', { transform: `translate(${FONT_SIZE - 2} ${bottom / 2}) rotate(-90)` }, text('Morse index', 0, 0)),
  );
  const bands = rows.flatMap((_, level) =>
    level % 2 === 0 ? [element('rect', { x: 24, y: ROW * level, width: room + LEFT - 24, height: ROW, rx: 6 })] : [],
  );
  const parts = [
    element('g', { opacity: 0.04 }, ...bands),
    ...axis,
    element(
      'g',
      { class: 'edges', opacity: Math.max(0.15, Math.min(0.55, 3 / Math.sqrt(arrows.length || 1))) },
      stroked(arrows.map(({ shaft }) => shaft).join('')),
      element('path', { d: arrows.map(({ head }) => head).join('') }),
    ),
    element('g', { class: 'marks' }, ...marks),
    element('g', { class: 'labels' }, ...labels),
  ];
  const downhill: Entry = [
    [stroked('M-12 0h20'), element('path', { d: 'M14 0l-8 -2.8v5.6z' })],
    'a search ran downhill; others may be unfound',
  ];
  const groups = [[...morphologyEntries(graph.states, palette), downhill]];
  return {
    ...withKey(parts, groups, bottom + 10, width),
    spots: [...nodes.values()],
    margin: { picture: lettered(...axis), width: LEFT - 8 },
  };
}

import { type Element, element } from '../../formats/xml.ts';
import { plural } from '../../model/describe.ts';
import { type Branch, mergeTrees } from '../../model/merge-tree.ts';
import { minimizersOf, type StateGraph } from '../../model/state-graph.ts';
import { number, roundTicks, tick } from '../axis.ts';
import { FONT_SIZE, pathThrough, text, textWidth } from '../elements.ts';
import type { Entry } from '../key.ts';
import {
  dot,
  type GraphDrawing,
  lettered,
  morphologyEntries,
  type Palette,
  type Spot,
  stroked,
  withKey,
} from './drawing.ts';
import { type Leaf, leafLabels } from './leaf-labels.ts';

/** Above the axis, for the open ends of trees that nothing is known to join. */
const TOP = 30;
const GAP = 18;
const WIDEST_PITCH = 220;
const DASHES = { 'stroke-dasharray': '3 4' };

export interface TreeOptions {
  /** Draw only this many of the lowest minimizers. */
  lowest?: number;
  /** Two minimizers, between which the way through the tree is marked. */
  between?: readonly string[];
}

interface Scale {
  left: number;
  bottom: number;
  heightOf(energy: number): number;
  axis: Element;
}

function energyScale(branches: readonly Branch[]): Scale {
  const energies = branches.flatMap(({ state, joins }) => [state.energy, joins?.energy ?? state.energy]);
  const [least, most] = [Math.min(...energies), Math.max(...energies)];
  const margin = 0.02 * (most - least) || Math.abs(most) / 20 || 1;
  const [low, high] = [least - margin, most + margin];
  const ticks = roundTicks(low, high, 9).filter((at) => at >= low && at <= high);
  // Levels may differ only in digits that a short label drops.
  const labels = new Set(ticks.map(tick)).size === ticks.length ? ticks.map(tick) : ticks.map((at) => number(at, 10));
  const left = Math.round(40 + Math.max(...labels.map(textWidth)));
  const bottom = TOP + (branches.length > 12 ? 500 : 320);
  const heightOf = (energy: number): number => bottom - ((bottom - TOP) * (energy - low)) / (high - low);
  const dashes = ticks.map((at) => `${pathThrough([[left, heightOf(at)]])}h-5`).join('');
  const axis = element(
    'g',
    {},
    stroked(`M${left} ${TOP}V${bottom}${dashes}`),
    ...ticks.map((at, place) => text(labels[place], left - 9, heightOf(at), 'end')),
    element('g', { transform: `translate(${FONT_SIZE - 2} ${(TOP + bottom) / 2}) rotate(-90)` }, text('energy', 0, 0)),
  );
  return { left, bottom, heightOf, axis };
}

/** From each of two leaves, up to where they meet. Empty if they never do. */
function wayBetween(
  ids: readonly string[],
  leaves: ReadonlyMap<string, Branch & Leaf>,
  heightOf: Scale['heightOf'],
): string {
  const chains = ids.map((id) => {
    const chain: (Branch & Leaf)[] = [];
    for (let at = leaves.get(id); at; at = leaves.get(at.joins?.deeperId ?? '')) chain.push(at);
    return chain;
  });
  const shared = chains[0]?.find((leaf) => chains[1]?.includes(leaf));
  if (!shared) return '';
  const [up, down] = chains.map((chain) => [
    [chain[0].x, chain[0].y],
    ...chain.slice(0, chain.indexOf(shared)).flatMap(({ x, joins }, step) => {
      const y = heightOf(joins?.energy ?? 0);
      return [x, chain[step + 1].x].map((each) => [each, y]);
    }),
  ]);
  return pathThrough([...up, ...down.toReversed()]);
}

/** Each minimizer's line rises from its energy to the saddle at which it meets a deeper one, and turns to join that. */
export function drawDisconnectivity(
  graph: StateGraph,
  palette: Palette,
  width: number,
  { lowest, between = [] }: TreeOptions = {},
): GraphDrawing {
  const minimizers = minimizersOf(graph);
  const trees = mergeTrees(minimizers, graph.transitions, lowest);
  if (trees.length === 0) return { ...withKey([], [[[[], 'No minimizer has been found.']]], 0, width), spots: [] };
  const branches = trees.flat();
  const { left, bottom, heightOf, axis } = energyScale(branches);
  const gaps = Math.min(trees.filter(({ length }) => length > 1).length, trees.length - 1);
  const room = Math.max(1, width - left - 20);
  const gap = Math.min(GAP, (0.2 * room) / Math.max(1, gaps));
  const pitch = Math.min(WIDEST_PITCH, (room - gap * gaps) / branches.length);
  let edge = left + 10 + (room - gap * gaps - pitch * branches.length) / 2;
  const leaves = new Map<string, Branch & Leaf>();
  for (const tree of trees) {
    for (const [place, branch] of tree.entries())
      leaves.set(branch.state.id, { ...branch, x: edge + pitch * (place + 0.5), y: heightOf(branch.state.energy) });
    edge += pitch * tree.length + (tree.length > 1 ? gap : 0);
  }
  const tops = new Map<string, number>();
  for (const { joins } of branches)
    if (joins) tops.set(joins.deeperId, Math.min(tops.get(joins.deeperId) ?? bottom, heightOf(joins.energy)));

  const weight = Math.max(0.8, Math.min(2.2, pitch / 2.2));
  const radius = Math.max(1.4, Math.min(5, pitch / 2.4));
  const fork = (at: number[], r: number = 0.65 * radius): Element => dot(at, r, 'currentColor');
  const [bars, openEnds]: string[][] = [[], []];
  const [stems, marks]: Element[][] = [[], []];
  const spots: Spot[] = [];
  for (const { state, joins, x, y } of leaves.values()) {
    const { id, name, energy, morphology } = state;
    const top = joins ? heightOf(joins.energy) : (tops.get(id) ?? y);
    const stem = pathThrough([y, top].map((each) => [x, each]));
    const words = `${name}: energy ${number(energy, 7)}`;
    stems.push(stroked(stem, { stroke: palette(morphology) }));
    marks.push(dot([x, y], radius, palette(morphology), element('title', {}, `${words} (${id})`)));
    spots.push({ kind: 'state', id, at: [x, y], words, lines: stem });
    const deeper = leaves.get(joins?.deeperId ?? '');
    if (joins && deeper) {
      const bar = pathThrough([x, deeper.x].map((each) => [each, top]));
      const said = `Transition at energy ${number(joins.energy, 7)}, ${number(joins.energy - energy)} above ${name}`;
      bars.push(bar);
      // Beside its leaf, so that both can be picked however low the barrier is.
      const at: Spot['at'] = [x + (Math.sign(deeper.x - x) * pitch) / 2, top];
      marks.push(fork(at));
      spots.push({ kind: 'transition', id: joins.saddleId, at, words: said, lines: stem + bar });
    } else if (trees.length > 1) openEnds.push(`${pathThrough([[x, top]])}v${-TOP + 4}`);
  }

  const labels = leafLabels([...leaves.values()], pitch);
  const way = wayBetween(between, leaves, heightOf);
  const symbols: (Entry | false)[] = [
    bars.length > 0 && [[stroked('M-4 8v-10h18v10'), fork([5, -2], 3)], 'saddle; a lower one may be unfound'],
    trees.length > 1 && [[stroked('M8 8v-17', DASHES)], `no known way out: ${trees.length} separate groups`],
    branches.length < minimizers.length && [
      [],
      `the lowest ${branches.length} of ${plural(minimizers.length, 'minimizer')}`,
    ],
  ];
  const parts = [
    axis,
    ...(way ? [stroked(way, { class: 'way', 'stroke-width': weight + 6, opacity: 0.22 })] : []),
    // Hundreds of bars would drown the stems, so they fade as they multiply.
    stroked(bars.join(''), {
      'stroke-width': 0.6 * weight,
      opacity: Math.max(0.3, Math.min(0.8, 4 / Math.sqrt(branches.length))),
    }),
    stroked(openEnds.join(''), { ...DASHES, opacity: 0.7 }),
    element('g', { 'stroke-width': weight }, ...stems),
    element('g', { class: 'marks' }, ...marks),
    element('g', { class: 'labels' }, ...labels.elements),
  ];
  const states = branches.map(({ state }) => state);
  const groups = [labels.entries, morphologyEntries(states, palette), symbols.filter((each) => each !== false)];
  return {
    ...withKey(parts, groups, Math.max(bottom, labels.bottom) + 8, width),
    spots,
    margin: { picture: lettered(axis), width: left + 1 },
  };
}

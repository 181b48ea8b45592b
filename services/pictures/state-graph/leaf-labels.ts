import { type Element, element } from '../../formats/xml.ts';
import type { GraphState } from '../../model/state-graph.ts';
import { FONT_SIZE, text, textWidth } from '../elements.ts';
import type { Entry } from '../key.ts';
import { fitted, LINE_HEIGHT, textLines } from './drawing.ts';

export interface Leaf {
  state: GraphState;
  x: number;
  y: number;
}

export interface Labels {
  elements: Element[];
  /** How far down they reach. */
  bottom: number;
  entries: Entry[];
}

const BELOW = 16;
const LONGEST = 44;
const NUMBERED = 8;
const CLEARANCE = 26;

/** The end stays, since it holds the number that tells like states apart. */
function shortened(name: string): string {
  return name.length <= LONGEST ? name : `${name.slice(0, LONGEST - 10).trimEnd()}…${name.slice(-9)}`;
}

function level(leaves: readonly Leaf[], pitch: number): Labels | undefined {
  const names = leaves.map(({ state }) => fitted(state.name, pitch - 10, 4));
  if (!names.every((lines) => lines !== undefined)) return undefined;
  return {
    elements: leaves.flatMap(({ x, y }, place) => textLines(names[place], x, y + BELOW)),
    bottom: Math.max(...leaves.map(({ y }, place) => y + BELOW + LINE_HEIGHT * names[place].length)),
    entries: [],
  };
}

function hanging(leaves: readonly Leaf[]): Labels {
  return {
    elements: leaves.map(({ state, x, y }) =>
      element(
        'g',
        { transform: `translate(${x.toFixed(1)} ${(y + 9).toFixed(1)}) rotate(90)` },
        text(shortened(state.name), 0, 0, 'start'),
      ),
    ),
    bottom: Math.max(...leaves.map(({ state, y }) => y + 9 + textWidth(shortened(state.name)))),
    entries: [],
  };
}

/** A leaf with none lower nearby is the foot of a funnel. The lowest few bear their rank in energy, which the key names. */
function numbered(leaves: readonly Leaf[]): Labels {
  const ranked = leaves.toSorted((a, b) => a.state.energy - b.state.energy);
  const feet = ranked
    .map((leaf, place) => ({ ...leaf, rank: String(place + 1) }))
    .filter(({ x }, place) => ranked.findIndex((other) => Math.abs(other.x - x) < CLEARANCE) === place)
    .slice(0, NUMBERED);
  return {
    elements: feet.map(({ rank, x, y }) => text(rank, x, y + 12)),
    bottom: feet[0].y + 12 + LINE_HEIGHT,
    entries: [
      ...feet.map(({ rank, state }): Entry => [[text(`${rank}:`, 16, 0, 'end')], state.name]),
      [[], '(by rank in energy)'],
    ],
  };
}

/** Nothing is drawn under a leaf, so its name goes there, in whichever way the `pitch` between leaves has room for. */
export function leafLabels(leaves: readonly Leaf[], pitch: number): Labels {
  return level(leaves, pitch) ?? (pitch >= FONT_SIZE + 1 ? hanging(leaves) : numbered(leaves));
}

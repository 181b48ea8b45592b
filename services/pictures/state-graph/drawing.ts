// What the two kinds of graph have in common.

import { type Element, element } from '../../formats/xml.ts';
import { MORPHOLOGIES, type Morphology } from '../../model/choices.ts';
import { FONT_SIZE, text, textWidth, wrapped } from '../elements.ts';
import { type Entry, flowingKey } from '../key.ts';

export const LINE_HEIGHT = 15;

/** A page gives its theme's colours, and a file fixed ones. */
export type Palette = (morphology: Morphology) => string;

/** A place that leads to a state or a transition. */
export interface Spot {
  kind: 'state' | 'transition';
  id: string;
  at: [x: number, y: number];
  words: string;
  /** A path through the lines that belong to it. */
  lines?: string;
}

export interface GraphDrawing {
  /** Axes and text take the colour of the text around it. */
  picture: Element;
  height: number;
  /** In the order in which a keyboard steps through them. */
  spots: Spot[];
  /** The picture's left edge again, for a page to hold in sight while the rest scrolls. */
  margin?: { picture: Element; width: number };
}

export function lettered(...parts: Element[]): Element {
  return element('g', { 'font-size': FONT_SIZE, fill: 'currentColor' }, ...parts);
}

export function dot([cx, cy]: readonly number[], r: number, fill: string, ...children: Element[]): Element {
  return element('circle', { cx, cy, r, fill }, ...children);
}

export function stroked(d: string, more: Element['attributes'] = {}): Element {
  return element('path', { d, fill: 'none', stroke: 'currentColor', ...more });
}

/** At most `most` lines, or nothing if the words do not fit in them. */
export function fitted(words: string, width: number, most: number): string[] | undefined {
  // A direction such as [0 0 1] is not to be broken.
  const lines = wrapped(
    words.replace(/\[.*?\]|phase \S+/g, (whole) => whole.replaceAll(' ', '\u00a0')),
    width,
  ).map((line) => line.replaceAll('\u00a0', ' '));
  return lines.length <= most && lines.every((line) => textWidth(line) <= width) ? lines : undefined;
}

export function textLines(lines: readonly string[], x: number, y: number, anchor?: 'start'): Element[] {
  return lines.map((line, row) => text(line, x, y + LINE_HEIGHT * row, anchor));
}

export function morphologyEntries(states: readonly { morphology: Morphology }[], palette: Palette): Entry[] {
  const shown = new Set(states.map(({ morphology }) => morphology));
  return MORPHOLOGIES.filter((each) => shown.has(each)).map((each) => [[dot([8, 0], 4.5, palette(each))], each]);
}

/** The key goes under the rest, from `top` down. */
export function withKey(
  parts: Element[],
  groups: Entry[][],
  top: number,
  width: number,
): Pick<GraphDrawing, 'picture' | 'height'> {
  const key = flowingKey(groups, width);
  const placed = element('g', { transform: `translate(0 ${Math.round(top)})` }, ...key.elements);
  return {
    picture: lettered(...parts, placed),
    height: Math.ceil(top + key.height),
  };
}

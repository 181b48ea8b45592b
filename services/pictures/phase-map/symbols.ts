// What both a map and its key draw.

import { type Element, element } from '../../formats/xml.ts';
import { pathThrough } from '../elements.ts';
import type { Placement } from './lines.ts';
import type { Point } from './regions.ts';
import { DARK_INK, HATCH_SIDE, HATCHES, LIGHT_INK, type PhaseStyle } from './styles.ts';

function hatchId({ hatch, ink }: PhaseStyle): string {
  return `hatch-${hatch}-${ink.slice(1)}`;
}

/** The patterns that `area` refers to. A picture needs them once. */
export function hatchPatterns(styles: Iterable<PhaseStyle>): Element {
  const hatched = new Map([...styles].filter(({ hatch }) => HATCHES[hatch]).map((style) => [hatchId(style), style]));
  const tile = { width: HATCH_SIDE, height: HATCH_SIDE, patternUnits: 'userSpaceOnUse' };
  const patterns = [...hatched].map(([id, { hatch, ink }]) => {
    const weight = hatch === 'dotted' ? { 'stroke-width': 1.4, opacity: 0.5 } : { 'stroke-width': 0.8, opacity: 0.32 };
    return element('pattern', { id, ...tile }, element('path', { d: HATCHES[hatch], stroke: ink, ...weight }));
  });
  return element('defs', {}, ...patterns);
}

export function area(d: string, style: PhaseStyle): Element[] {
  const fills = [style.fill, ...(HATCHES[style.hatch] ? [`url(#${hatchId(style)})`] : [])];
  return fills.map((fill) => element('path', { d, fill }));
}

export function border(d: string, isSolved: boolean): Element {
  const dashes: Element['attributes'] = isSolved ? {} : { 'stroke-dasharray': '5 4' };
  return element('path', { d, fill: 'none', stroke: DARK_INK, 'stroke-width': 1.3, ...dashes });
}

export function sweepPoint([cx, cy]: Point, fill: string, radius: number = 1.7): Element {
  return element('circle', { cx, cy, r: radius, fill });
}

/** A point of the sweep with no stable state. */
export function emptyPoint([x, y]: Point): Element {
  return element('path', {
    d: `${pathThrough([[x - 3, y - 3]])}l6 6m0 -6l-6 6`,
    stroke: '#808896',
    'stroke-width': 1.3,
  });
}

/** Full if solved. One that is only bracketed has a bar from `ends[0]` to `ends[1]`. */
export function boundaryMark([cx, cy]: Point, placement: Placement, ends: number[]): Element {
  const [fill, stroke] = placement === 'solved' ? [DARK_INK, LIGHT_INK] : [LIGHT_INK, DARK_INK];
  const dot = element('circle', { cx, cy, r: placement === 'solved' ? 3.8 : 3.2, fill, stroke });
  if (placement !== 'bracketed') return dot;
  const d = pathThrough(ends.map((x) => [x, cy])) + ends.map((x) => `${pathThrough([[x, cy - 4]])}v8`).join('');
  return element('g', {}, element('path', { d, fill: 'none', stroke: DARK_INK }), dot);
}

import { type Element, element } from '../../formats/xml.ts';
import { text } from '../elements.ts';
import { type Entry, flowingKey, type Key, SYMBOL_WIDTH } from '../key.ts';
import type { Placement } from './lines.ts';
import type { PhaseMap } from './map.ts';
import { DARK_INK, LIGHT_INK, type PhaseStyle } from './styles.ts';
import { area, border, boundaryMark, emptyPoint, sweepPoint } from './symbols.ts';

const SWATCH = `M${-SYMBOL_WIDTH / 2} -8h${SYMBOL_WIDTH}v16h${-SYMBOL_WIDTH}z`;

const PLACEMENTS: Record<Placement, string> = {
  solved: 'solved boundary',
  interpolated: 'interpolated',
  bracketed: 'between two points',
};

function phaseEntries({ regions, points }: PhaseMap, styles: ReadonlyMap<string, PhaseStyle>): Entry[] {
  const shown = new Set([...regions, ...points].map(({ name }) => name));
  const rim = element('path', { d: SWATCH, fill: 'none', stroke: 'currentColor', 'stroke-width': 0.5 });
  return [...styles]
    .filter(([name]) => shown.has(name))
    .map(([name, style]) => {
      const tag = style.tag === name ? [] : [element('g', { fill: style.ink }, text(style.tag, 0, 0))];
      return [[...area(SWATCH, style), rim, ...tag], name];
    });
}

function symbolEntries({ points, marks, borders }: PhaseMap): Entry[] {
  const line = (isSolved: boolean): Element => border('M-16 0h32', isSolved);
  const entries: (Entry | false)[] = [
    [[sweepPoint([0, 0], DARK_INK)], 'point of the sweep'],
    points.some(({ name }) => name === undefined) && [[emptyPoint([0, 0])], 'no stable state found'],
    ...(Object.keys(PLACEMENTS) as Placement[])
      .filter((placement) => marks.some((mark) => mark.placement === placement))
      .map((placement): Entry => {
        const mark = boundaryMark([0, 0], placement, [-13, 13]);
        return [placement === 'solved' ? [line(true), mark] : [mark], PLACEMENTS[placement]];
      }),
    borders.some(({ isSolved }) => !isSolved) && [[line(false)], 'not solved'],
  ];
  // On a dark page a full circle would look hollow, so each stands on white.
  const plate = element('path', { d: SWATCH, fill: LIGHT_INK });
  return entries.filter((entry) => entry !== false).map(([symbol, words]) => [[plate, ...symbol], words]);
}

/** The phases and then the symbols, flowing in rows from the origin. */
export function drawKey(map: PhaseMap, styles: ReadonlyMap<string, PhaseStyle>, width: number): Key {
  return flowingKey([phaseEntries(map, styles), symbolEntries(map)], width);
}

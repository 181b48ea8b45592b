import { describeProblem } from '../../../functional/describe.ts';
import type { Campaign } from '../../../model/catalog.ts';
import type { PhaseDiagram } from '../../../model/findings.ts';
import { drawMap } from './draw.ts';
import { type Element, element } from './elements.ts';
import { phaseMaps } from './map.ts';
import { DARK_INK, phaseStyles } from './styles.ts';
import { hatchPatterns } from './symbols.ts';

const MAP_WIDTH = 640;
const GAP = 12;

/** XML has no way at all to write most control characters. */
function escaped(words: string | number): string {
  return String(words)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function written({ tag, attributes, children }: Element): string {
  const opening = [tag, ...Object.entries(attributes).map(([key, value]) => `${key}="${escaped(value)}"`)].join(' ');
  if (children.length === 0) return `<${opening}/>\n`;
  const contents = children.map((child) => (typeof child === 'string' ? escaped(child) : written(child)));
  return `<${opening}>${typeof children[0] === 'string' ? '' : '\n'}${contents.join('')}</${tag}>\n`;
}

/** A sweep's maps as one file, which needs no style sheet, font or script. Its text stays text, to be edited. */
export function phaseMapSvg(
  { name, problem, scope }: Pick<Campaign, 'name' | 'problem' | 'scope'>,
  diagrams: readonly PhaseDiagram[],
): string {
  const styles = phaseStyles(diagrams);
  const maps = phaseMaps(scope, diagrams);
  const drawings = maps.map((map) => drawMap(map, styles, MAP_WIDTH));
  const columns = Math.ceil(Math.sqrt(maps.length));
  const pitch = Math.max(...drawings.map(({ height }) => height)) + GAP;
  const [width, height] = [columns * MAP_WIDTH, Math.ceil(maps.length / columns) * pitch - GAP];
  const panels = drawings.map(({ picture }, index) =>
    element(
      'g',
      { transform: `translate(${(index % columns) * MAP_WIDTH} ${Math.floor(index / columns) * pitch})` },
      picture,
    ),
  );
  const root = element(
    'svg',
    {
      ...{ xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}` },
      ...{ 'font-family': 'Helvetica, Arial, sans-serif', color: DARK_INK },
    },
    element('title', {}, name || 'Phase diagram'),
    element('desc', {}, describeProblem(problem, scope)),
    hatchPatterns(styles.values()),
    element('rect', { width, height, fill: '#fff' }),
    ...panels,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${written(root)}`;
}

import { type Element, element, xmlText } from '../formats/xml.ts';
import { DARK_INK } from './phase-map/styles.ts';

const GAP = 12;

/** A grid of drawings as one file, which needs no style sheet, font or script. Its text stays text, to be edited. */
export function svgFile(
  { title, description }: { title: string; description: string },
  drawings: readonly { picture: Element; height: number }[],
  widthOfEach: number,
  ...definitions: Element[]
): string {
  const columns = Math.ceil(Math.sqrt(drawings.length));
  const pitch = Math.max(...drawings.map(({ height }) => height)) + GAP;
  const [width, height] = [columns * widthOfEach, Math.ceil(drawings.length / columns) * pitch - GAP];
  const panels = drawings.map(({ picture }, index) =>
    element(
      'g',
      { transform: `translate(${(index % columns) * widthOfEach} ${Math.floor(index / columns) * pitch})` },
      picture,
    ),
  );
  return xmlText(
    element(
      'svg',
      {
        ...{ xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}` },
        ...{ 'font-family': 'Helvetica, Arial, sans-serif', color: DARK_INK },
      },
      element('title', {}, title),
      element('desc', {}, description),
      ...definitions,
      element('rect', { width, height, fill: '#fff' }),
      ...panels,
    ),
  );
}

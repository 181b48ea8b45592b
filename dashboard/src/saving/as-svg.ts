// Turns what is on the screen into a file that needs no style sheet.

import type { Element as Drawn } from '../../../services/formats/xml.ts';
import { themeColour } from '../theme.ts';

const SVG = 'http://www.w3.org/2000/svg';
const LOOKS = [
  ...['fill', 'fill-opacity', 'opacity', 'color', 'stop-color', 'paint-order'],
  ...['stroke', 'stroke-width', 'stroke-opacity', 'stroke-dasharray', 'stroke-linecap', 'stroke-linejoin'],
  ...['font-size', 'font-weight', 'font-style', 'text-anchor', 'dominant-baseline'],
];
const OWN_LOOKS = new Map([['opacity', '1']]);
/** Marks that only follow the pointer. */
const PASSING = '.cursor, .ring';

function svgElement(tag: string, attributes: Record<string, string | number>, ...children: Node[]): SVGElement {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

function onPanel(width: number, height: number, title: string, parts: Node[]): SVGElement {
  const looks = { 'font-family': 'Inter, Helvetica, Arial, sans-serif', color: themeColour('text') };
  return svgElement(
    'svg',
    { width, height, viewBox: `0 0 ${width} ${height}`, ...looks },
    svgElement('title', {}, new Text(title)),
    svgElement('rect', { width, height, fill: themeColour('panel') }),
    ...parts,
  );
}

function frozen(live: Element, inherited?: CSSStyleDeclaration): Element {
  // A link leads nowhere outside the page.
  const copy = live.tagName === 'a' ? svgElement('g', {}) : (live.cloneNode() as Element);
  const style = getComputedStyle(live);
  for (const name of ['class', 'style', 'aria-hidden', 'tabindex']) copy.removeAttribute(name);
  for (const name of LOOKS) {
    const value = style.getPropertyValue(name);
    if (value === (OWN_LOOKS.get(name) ?? inherited?.getPropertyValue(name))) copy.removeAttribute(name);
    else copy.setAttribute(name, value.replace(/^url\("?[^#]*(#[^")]*)"?\)/, 'url($1)'));
  }
  for (const child of live.childNodes)
    if (!(child instanceof Element)) copy.append(child.cloneNode());
    else if (!child.matches(PASSING)) copy.append(frozen(child, style));
  return copy;
}

/** Drawings of the page, one under another, on the page's own background. */
export function stacked(drawings: readonly SVGSVGElement[], title: string): SVGElement {
  const sizes = drawings.map((each) => each.getBoundingClientRect());
  const width = Math.ceil(Math.max(...sizes.map((size) => size.width)));
  let height = 0;
  const parts = drawings.map((drawing, at) => {
    const place = { x: (width - sizes[at].width) / 2, y: height, width: sizes[at].width, height: sizes[at].height };
    const copy = frozen(drawing);
    for (const [name, value] of Object.entries({ ...place, overflow: 'visible' }))
      copy.setAttribute(name, String(value));
    height += Math.ceil(place.height);
    return copy;
  });
  return onPanel(width, height, title, parts);
}

/** A drawing that is not on the page. */
export function fromDrawing(
  { picture, height }: { picture: Drawn; height: number },
  width: number,
  title: string,
): SVGElement {
  const made = ({ tag, attributes, children }: Drawn): SVGElement =>
    svgElement(
      tag,
      attributes,
      ...children.map((child) => (typeof child === 'string' ? new Text(child) : made(child))),
    );
  return onPanel(width, height, title, [made(picture)]);
}

/** An SVG or other XML element, which a file writes out and a page mounts. Strings among its children are text. */
export interface Element {
  tag: string;
  attributes: Record<string, string | number>;
  children: (Element | string)[];
}

/** Numbers are lengths in pixels or opacities, so two decimals are enough. */
export function element(tag: string, given: Element['attributes'], ...children: Element['children']): Element {
  const entries = Object.entries(given).map(([key, value]) => [
    key,
    typeof value === 'number' ? roundedPixels(value) : value,
  ]);
  return { tag, attributes: Object.fromEntries(entries), children };
}

export function roundedPixels(pixels: number): number {
  return Number(pixels.toFixed(2));
}

/** XML has no way at all to write most control characters. */
export function escaped(words: string | number): string {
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

export function xmlText(root: Element): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${written(root)}`;
}

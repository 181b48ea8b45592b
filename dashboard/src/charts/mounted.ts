import { createElement, type ReactNode } from 'react';
import type { Element } from '../../../services/formats/xml.ts';

/** A drawing that `export` also writes, as part of the page. */
export function mounted({ tag, attributes, children }: Element): ReactNode {
  const props = Object.entries(attributes).map(([name, value]) => [
    name === 'class' ? 'className' : name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
    value,
  ]);
  const contents = children.map((child) => (typeof child === 'string' ? child : mounted(child)));
  return createElement(tag, Object.fromEntries(props), ...contents);
}

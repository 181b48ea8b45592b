import { constants } from 'node:buffer';
import { InputError } from '../../model/errors.ts';
import { cutShort, damaged, MAX_NESTING, tooLarge } from '../bytes/limits.ts';

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** Its own, without that of its children. */
  text: string;
}

export interface XmlDocument {
  root: XmlElement;
  /** What follows the underscore in AppendedData. If it is raw, it is not XML. */
  appended?: Buffer;
}

const MAX_ELEMENTS = 200_000;

export function childrenOf(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

async function parseXml(text: string): Promise<XmlElement> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  const document: XmlElement = { name: '', attributes: {}, children: [], text: '' };
  const open = [document];
  let count = 0;
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length > MAX_NESTING || ++count > MAX_ELEMENTS)
      throw new InputError('Its XML is too long or too deeply nested. Save the field by itself, in one piece.');
    const element: XmlElement = { name, attributes, children: [], text: '' };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', (more) => {
    open[open.length - 1].text += more;
  });
  parser.on('error', () => {
    throw text.includes('</VTKFile>') ? damaged(`its XML is malformed on line ${parser.line}`) : cutShort();
  });
  parser.write(text).close();
  return document.children[0];
}

export async function readXmlDocument(bytes: Buffer): Promise<XmlDocument> {
  const tag = bytes.indexOf('<AppendedData');
  const end = tag < 0 ? bytes.length : bytes.indexOf('_', tag);
  if (end < 0) throw cutShort();
  if (end > constants.MAX_STRING_LENGTH - 100) throw tooLarge();
  const text = bytes.toString('utf8', 0, end).trimStart();
  if (tag < 0) return { root: await parseXml(text) };
  // Without its closing tag, the end of raw data could not be told from the text that follows.
  const close = bytes.lastIndexOf('</AppendedData');
  if (close < end) throw cutShort();
  return { root: await parseXml(`${text}</AppendedData></VTKFile>`), appended: bytes.subarray(end + 1, close) };
}

import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { stampedPng, stampedXml } from '../formats/stamp.ts';
import { type Contents, writeUserFile } from './files.ts';

const STAMPS: Record<string, typeof stampedXml> = {
  '.png': stampedPng,
  ...Object.fromEntries(['.svg', '.vti', '.pvd', '.graphml'].map((extension) => [extension, stampedXml])),
};

/** With the record of its origin inside it, or where its readers would stumble on that, in a file beside it. */
export async function writeExport(file: string, contents: Contents, origin: object): Promise<void> {
  const stamp = STAMPS[extname(file).toLowerCase()];
  if (stamp) {
    const parts: Uint8Array[] = [];
    for await (const part of contents) parts.push(typeof part === 'string' ? Buffer.from(part) : part);
    return writeUserFile(file, [stamp(Buffer.concat(parts), origin)]);
  }
  await writeUserFile(file, contents);
  if (statSync(file).isFile())
    await writeUserFile(`${file}.origin.json`, [`${JSON.stringify(origin, undefined, 2)}\n`]);
}

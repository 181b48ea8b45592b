// From the bytes of a file to its arrays. The contents decide the format, not the name.
import { decodeText } from '../input/text.ts';
import { gunzip, inflateHead } from './bytes/inflate.ts';
import { isZip } from './bytes/zip.ts';
import { isClassicNetCdf, openClassicNetCdf } from './classic-netcdf.ts';
import type { Contents } from './contents.ts';
import { openFoam } from './foam.ts';
import { refusalOfArchive, refusalOfBinary, refusalOfText } from './foreign.ts';
import { isHdf5 } from './hdf5/library.ts';
import { openHdf5 } from './hdf5/open-hdf5.ts';
import { isMatlab4, openMatlab4 } from './matlab/version-4.ts';
import { isMatlab5, openMatlab5 } from './matlab/version-5.ts';
import { isMatlab73, openMatlab73 } from './matlab/version-7.3.ts';
import { isNpy, openNpy } from './npy.ts';
import { openNpz } from './npz.ts';
import { openLegacyVtk } from './vtk/legacy.ts';
import { openXmlVtk } from './vtk/xml.ts';

const HEAD_BYTES = 8192;

type Opener = (bytes: Buffer) => Contents | Promise<Contents>;

const BINARY_FORMATS: [recognizes: (bytes: Buffer) => boolean, open: Opener][] = [
  [isNpy, openNpy],
  [isZip, openNpz],
  [isMatlab5, openMatlab5],
  [isMatlab73, openMatlab73],
  [isClassicNetCdf, openClassicNetCdf],
  [isHdf5, openHdf5],
  [isMatlab4, openMatlab4],
];

const TEXT_FORMATS: [signature: RegExp, open: Opener][] = [
  [/^\s*# *vtk DataFile/i, openLegacyVtk],
  [/^\s*(<[?!][^>]*>\s*)*<VTKFile\b/, openXmlVtk],
  [/^\s*FoamFile\s*\{/m, openFoam],
];

/** What is inside a gzipped file. Any other is returned as it is. */
export function unpacked(bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  // An archive may be far over the limit, and is better told what it is.
  const refusal = refusalOfArchive(inflateHead(bytes, 'gzip', 32).toString('latin1', 0, 32));
  if (refusal) throw refusal;
  return gunzip(bytes);
}

/** Text may hold a stray control character, such as the mark that DOS put at its end, but no NUL. */
function isText(head: string): boolean {
  const controls = [...head].filter((letter) => letter < ' ' && !/\s/.test(letter));
  return !controls.includes('\0') && controls.length <= 1 + head.length / 100;
}

/** Undefined for what may be a table in plain text. Every failure, here or in an array's `read`, is an InputError. */
export async function openContents(bytes: Buffer): Promise<Contents | undefined> {
  for (const [recognizes, open] of BINARY_FORMATS) if (recognizes(bytes)) return open(bytes);
  const start = bytes.subarray(0, HEAD_BYTES);
  const head = decodeText(start);
  for (const [signature, open] of TEXT_FORMATS) {
    if (signature.test(start.toString())) return open(bytes);
    // PowerShell turns a program's output into UTF-16.
    if (signature.test(head)) return open(Buffer.from(decodeText(bytes)));
  }
  const refusal = refusalOfText(head);
  if (refusal) throw refusal;
  if (!isText(head)) throw refusalOfBinary(start);
  return undefined;
}

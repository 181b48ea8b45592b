// Formats that are known but not read, so that a refusal can say what the file is and what to do with it.
import { InputError } from '../model/errors.ts';

export const RESAMPLE = 'In ParaView, apply Resample To Image and save the result as .vti.';
export const SAVE_AS_IMAGE =
  'Open it in ParaView and save one time step as .vti, after Resample To Image if it is a mesh.';
const SAVE_ARRAY = 'Load it in Python and save the field with numpy.save.';
const SAVE_SHEET = 'Save the sheet as CSV.';
const SAVE_VALUES = 'Save the values that it was drawn from, as .npy or CSV.';
const SAVE_MAT = 'In Octave, save it with save -v7.';
const UNPACK = 'Unpack it, and import the file inside.';

type Known = [signature: RegExp, name: string, remedy: string];

const ARCHIVE: Known = [/^ritzscape-archive \d/, 'a Ritzscape archive', 'Load it with ritzscape restore.'];

/** Each is specific enough that no table's titles match it. */
const TEXT_FORMATS: Known[] = [
  ARCHIVE,
  [/^%PDF-\d/, 'a PDF document', SAVE_VALUES],
  [/^SIMPLE {2}= +T/, 'a FITS file', SAVE_ARRAY],
  [/^\$MeshFormat\s/, 'a Gmsh mesh', SAVE_AS_IMAGE],
  [/^# name: .*\n# type: /m, "in Octave's text format", SAVE_MAT],
  [/^ *(TITLE|VARIABLES) *=[\s\S]*^ *ZONE\b/im, 'a Tecplot file', SAVE_AS_IMAGE],
  [/^cnumpy\.[\w.]+\n_reconstruct\n/, 'a Python pickle', SAVE_ARRAY],
  [
    /^\s*<[\s\S]*Xdmf\b/,
    'an XDMF file',
    `Import the HDF5 file that it names, if that holds a grid. Otherwise: ${RESAMPLE}`,
  ],
  [/^\s*<(\?xml|!DOCTYPE|!--|html|svg)/i, "XML or HTML, and not VTK's", 'Save the field as .vti, .npy or CSV.'],
  [/^\s*(\[\s*)?\{\s*"[^"\n]*"\s*:/, 'JSON', SAVE_ARRAY],
  [/^\s*\[[\s[]*(-?\d[\d.eE+-]*,\s*){3}/, 'JSON', SAVE_ARRAY],
];

/** So many bytes into the file, one of these. They are tried only on what is not text: "PAR1" may be a title. */
const BINARY_FORMATS: [at: number, signatures: string[], name: string, remedy: string][] = [
  [0, ['\x89PNG'], 'a PNG picture', SAVE_VALUES],
  [0, ['\xff\xd8\xff'], 'a JPEG picture', SAVE_VALUES],
  [0, ['GIF87a', 'GIF89a'], 'a GIF picture', SAVE_VALUES],
  [0, ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'], 'a TIFF picture', SAVE_ARRAY],
  [0, ['\xd0\xcf\x11\xe0'], 'an Excel workbook (.xls) or another Office document', SAVE_SHEET],
  [0, ['\x80\x02\x8a\x0al\xfc\x9c'], 'a PyTorch file', SAVE_ARRAY],
  [0, ['\x80\x02', '\x80\x03', '\x80\x04', '\x80\x05'], 'a Python pickle', SAVE_ARRAY],
  [0, ['PAR1'], 'a Parquet table', 'Save it as CSV.'],
  [0, ['ARROW1'], 'an Arrow table', 'Save it as CSV.'],
  [0, ['#!TDV', '#!SZPLT'], 'a Tecplot file', SAVE_AS_IMAGE],
  [0, ['Octave-1-'], "in Octave's binary format", SAVE_MAT],
  [0, ['\x0e\x03\x13\x01'], 'an HDF4 file', 'Convert it with h4toh5.'],
  [0, ['BZh'], 'compressed with bzip2', UNPACK],
  [0, ['\xfd7zXZ'], 'compressed with xz', UNPACK],
  [0, ['\x28\xb5\x2f\xfd'], 'compressed with zstd', UNPACK],
  [0, ['\x1f\x8b'], 'compressed with gzip more than once', UNPACK],
  [0, ['7z\xbc\xaf'], 'a 7-Zip archive', UNPACK],
  [257, ['ustar'], 'a tar archive', UNPACK],
];

/** By the name of a member. */
const ZIP_FORMATS: Known[] = [
  [/^xl\/workbook\./, 'an Excel workbook', SAVE_SHEET],
  [/^content\.xml$/, 'an OpenDocument file (.ods)', SAVE_SHEET],
  [/(^|\/)data\.pkl$/, 'a PyTorch file', SAVE_ARRAY],
  [/(^|\/)(\.zarray|zarr\.json)$/, 'a Zarr store', SAVE_ARRAY],
];

export function unreadFormat(name: string, remedy: string): InputError {
  return new InputError(`It is ${name}, which import does not read. ${remedy}`);
}

export function refusalOfExodus(): InputError {
  return unreadFormat('an Exodus mesh', RESAMPLE);
}

function refusalAmong(formats: Known[], texts: string[]): InputError | undefined {
  const found = formats.find(([signature]) => texts.some((text) => signature.test(text)));
  return found && unreadFormat(found[1], found[2]);
}

export function refusalOfText(head: string): InputError | undefined {
  return refusalAmong(TEXT_FORMATS, [head]);
}

export function refusalOfArchive(head: string): InputError | undefined {
  return refusalAmong([ARCHIVE], [head]);
}

export function refusalOfZip(names: string[]): InputError {
  return refusalAmong(ZIP_FORMATS, names) ?? unreadFormat('a zip archive without NumPy arrays', UNPACK);
}

export function refusalOfBinary(head: Buffer): InputError {
  const letters = head.toString('latin1');
  const found = BINARY_FORMATS.find(([at, signatures]) => signatures.some((each) => letters.startsWith(each, at)));
  if (found) return unreadFormat(found[2], found[3]);
  return new InputError(
    'It is binary, in no known format. If it is raw numbers, read them with numpy.fromfile, reshape them, and save them with numpy.save.',
  );
}

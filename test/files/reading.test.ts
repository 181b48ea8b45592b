import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCampaignFile } from '../../services/cli/campaign-file.ts';
import { encodeCsv } from '../../services/formats/csv.ts';
import { encodeNpy } from '../../services/formats/npy.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { readField } from '../../services/intake/reading/read-field.ts';
import { scratchFolder } from '../support/processes.ts';
import { fieldOf } from '../support/shapes.ts';
import { PYTHON } from '../support/system-packages.ts';

const folder = scratchFolder();
const read = async (contents, options) => (await readField(Buffer.from(contents), options)).field;

const ENCODINGS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'upper case': (text) => text.toUpperCase(),
  'blank rows': (text) => `\n${text.replaceAll('\n', '\n\n')}`,
  'a title line': (text) => `Results of 3 May, run 7\n${text}`,
};

describe('a campaign file', () => {
  const CLEAN =
    'dim: 2\nepsilon: 0.01\nmass: [-0.5, 0.25]\nlengths: [2, 1.5]\nseed: 1\nmethod: grid\nfeatures:\n  - kind: random\n    integer: false\ntraining:\n  learningRate: 0.002\n';
  const planOf = (contents) => {
    writeFileSync(join(folder, 'campaign'), contents);
    return planCampaign(readCampaignFile(join(folder, 'campaign')));
  };

  it.each([
    ...Object.entries(ENCODINGS),
    ['1e-2', (text) => text.replace('0.01', '1e-2')],
    ['quoted numbers', (text) => text.replace(/-?\d[\d.]*/g, '"$&"')],
    ['semicolons and decimal commas', (text) => text.replace(/[[\]]/g, '').replaceAll(',', ';').replaceAll('.', ',')],
    ['snake case', (text) => text.replace('learningRate', 'learning_rate')],
    ['a range', (text) => text.replace('[-0.5, 0.25]', '{ from: -0.5, to: 0.25, step: 0.75 }')],
  ])('with %s gives the same plan', (_, change) => {
    expect(planOf(change(CLEAN))).toEqual(planOf(CLEAN));
  });

  it('does not take a setting with no colon for a title', () => {
    expect(() => planOf(`runs 500\n${CLEAN}`)).toThrow(/line 1/);
  });
});

describe('a text field', () => {
  const field = fieldOf([7, 6], (x, y) => Number((Math.sin(6 * x) - 0.7 * y + 0.013).toFixed(4)), [1.4, 3]);
  const rows = Array.from({ length: 7 }, (_, row) => field.values.slice(6 * row, 6 * row + 6));
  const matrix = `${rows.map((row) => row.join(',')).join('\n')}\n`;
  const points = [...encodeCsv(field)].join('');

  const europe = (text, separator) => text.replaceAll(',', separator).replaceAll('.', ',');

  it.each([
    ...Object.entries(ENCODINGS),
    ['nothing odd', (text) => text],
    ['spaces', (text) => text.replaceAll(',', '   ')],
    ['tabs', (text) => text.replaceAll(',', '\t')],
    ['spaces after commas', (text) => text.replaceAll(',', ', ')],
    ['semicolons and decimal commas', (text) => europe(text, ';')],
    ['tabs and decimal commas', (text) => europe(text, '\t')],
    ['quoted numbers', (text) => text.replace(/[^,\n]+/g, '"$&"')],
    ['quoted decimal commas', (text) => text.replace(/[^,\n]+/g, '"$&"').replaceAll('.', ',')],
    [
      "Fortran's exponents",
      (text) => text.replace(/\d\.\d+/g, (number) => Number(number).toExponential().replace('e', 'D')),
    ],
    ['comments and empty rows', (text) => `# made by hand, 2 ways\n${text},,,\n`],
  ])('with %s reads the same', async (_, change) => {
    expect(await read(change(matrix))).toEqual({ ...field, lengths: [] });
    expect(await read(change(points))).toEqual(field);
  });

  it('may list its points in any order, with no headings, or bare', async () => {
    expect(await read(points.split('\n').slice(1).reverse().join('\n'))).toEqual(field);
    expect(await read(field.values.join('\n'), { shape: [7, 6], lengths: [1.4, 3] })).toEqual(field);
    expect(await read(field.values.join('\n').replaceAll('.', ','))).toEqual({ ...field, shape: [42], lengths: [] });
  });

  it("passes over pandas's row and column numbers, and a repeated endpoint", async () => {
    expect((await read(`,0,1,2,3,4,5\n${rows.map((row, index) => `${index},${row}`).join('\n')}`)).values).toEqual(
      field.values,
    );
    expect(await read('x u\n0 0.5\n0.25 1\n0.5 0.1\n0.75 -1\n1 0.5')).toEqual({
      shape: [4],
      lengths: [1],
      values: Float64Array.of(0.5, 1, 0.1, -1),
    });
  });

  it.each([
    [/Line 1, column 1 is "NaN"/, matrix.replace(/^[^,]*/, 'NaN')],
    [/Line 1, column 1 is "oops"/, matrix.replace(/^[^,]*/, 'oops')],
    [/Line 2, column 1 is "#N\/A"/, matrix.replace(/\n[^,]*/, '\n#N/A')],
    [/Line 7 has \d numbers.*cut short/, matrix.slice(0, -20)],
    [/do not fill an evenly spaced grid/, points.replace(/[^\n]*\n$/, '')],
    [/no numbers/, ''],
  ])('is refused with %s', async (message, contents) => {
    await expect(read(contents)).rejects.toThrow(message);
  });
});

describe('a .npy file', () => {
  const script = `
import numpy as np
u = np.fromfunction(lambda i, j, k: i + j / 8 + k / 64, (5, 7, 4))
for kind in '<f8', '>f8', '<f4', '>f4':
    for order in 'CF':
        np.save(kind + order, np.array(u, kind, order=order))
np.lib.format.write_array(open('second.npy', 'wb'), u, version=(2, 0))`;
  execFileSync(PYTHON, ['-c', script], { cwd: folder });
  const load = (name) => readFileSync(join(folder, `${name}.npy`));
  const field = fieldOf([5, 7, 4], (x, y, z) => Math.round(5 * x) + Math.round(7 * y) / 8 + Math.round(4 * z) / 64, []);

  it.each(['<f8C', '<f8F', '>f8C', '>f8F', '<f4C', '<f4F', '>f4C', '>f4F', 'second'])(
    'that NumPy saved as %s is read',
    async (name) => {
      expect(await read(load(name))).toEqual(field);
    },
  );

  it.each([
    [/cut short/, () => load('<f8C').subarray(0, -8)],
    [/cut short/, () => load('<f8C').subarray(0, 40)],
    [
      /declares a shape of 99999999999×99999999999/,
      () => encodeNpy({ ...field, shape: [99_999_999_999, 99_999_999_999] }),
    ],
    [/Sample \[1, 0, 2\] is NaN/, () => encodeNpy({ ...field, values: field.values.with(30, Number.NaN) })],
  ])('is refused with %s', async (message, bytes) => {
    await expect(read(bytes())).rejects.toThrow(message);
  });
});

import { originOf } from '../../coordinator/answering/origin.ts';
import { encodeCsv } from '../../formats/csv.ts';
import { encodeNpy } from '../../formats/npy.ts';
import { encodeNpz } from '../../formats/npz.ts';
import { encodeVti } from '../../formats/vti.ts';
import { labelled } from '../../functional/named-fields.ts';
import { variablesOf } from '../../functional/variables.ts';
import type { State } from '../../model/catalog.ts';
import { InputError } from '../../model/errors.ts';
import type { Field } from '../../model/problem.ts';
import { boxOf } from '../../model/problem-json.ts';
import { listed } from '../../model/shape-names.ts';
import { fieldSvg } from '../../pictures/field-svg.ts';
import { renderField } from '../../pictures/png.ts';
import { type CatalogOptions, withCatalog } from '../connect.ts';
import { type Contents, formatOf } from '../files.ts';
import { report } from '../format.ts';
import { writeExport } from '../write-export.ts';

const PICTURE_SIZE = 1200;

export interface FieldOptions {
  out?: string;
  shape?: number[];
  /** Only the field of this name. */
  field?: string;
}

interface Exported {
  state: State;
  /** Every field of the state. */
  all: Field;
  /** Those that were asked for. */
  asked: Field;
  names: string[];
  /** Set if one was asked for. */
  shown?: string;
}

function loneArray({ asked, names }: Exported): Contents {
  if (names.length > 1)
    throw new InputError(
      `--out: a .npy holds one array, and this state has ${listed(names)}. End the name with .npz, or choose one with --field ${names[0]}.`,
    );
  return [encodeNpy(asked)];
}

const FORMATS: Record<string, (exported: Exported) => Contents> = {
  '.npy': loneArray,
  '.npz': ({ asked, names }) => [encodeNpz(asked, names)],
  '.vti': ({ asked, names }) => [encodeVti(asked, names)],
  '.png': ({ all, shown, state: { problem, pattern } }) => [
    renderField(problem, all, PICTURE_SIZE, { pattern, shown }),
  ],
  '.svg': ({ all, shown, state }) => [fieldSvg(state, all, shown)],
  '.csv': ({ asked, names }) => encodeCsv(asked, names),
};

export async function exportField(id: string, options: CatalogOptions & FieldOptions): Promise<void> {
  const { out, shape, field: name } = options;
  if (out !== undefined) formatOf(out, FORMATS, 'a field');
  const [all, state, origin] = await withCatalog(
    options,
    async (catalog) => [await catalog.field(id, shape), await catalog.state(id), await originOf(catalog, id)] as const,
  );
  const asked = labelled(boxOf(state), all, name);
  const names = name ? [name] : variablesOf(boxOf(state));
  const file = out ?? `${id}.${names.length > 1 ? 'npz' : 'npy'}`;
  await writeExport(file, formatOf(file, FORMATS, 'a field')({ state, all, asked, names, shown: name }), origin);
  report(
    options,
    { file, grid: all.shape, lengths: all.lengths, fields: names },
    () => `Wrote ${file} from ${all.shape.join('×')} samples${names.length > 1 ? ` of ${listed(names)}` : ''}.`,
  );
}

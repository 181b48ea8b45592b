import { extname } from 'node:path';
import { encodeCsv } from '../../field/formats/csv.ts';
import { encodeNpy } from '../../field/formats/npy.ts';
import { encodeVti } from '../../field/formats/vti.ts';
import { renderPng } from '../../field/picture/png.ts';
import { toDrawn } from '../../field/picture/scale.ts';
import { functionalOf, parametersOf } from '../../functional/registry.ts';
import type { State } from '../../model/catalog.ts';
import { plural } from '../../model/describe.ts';
import { InputError } from '../../model/errors.ts';
import type { Field, Problem } from '../../model/problem.ts';
import { collect } from '../../wire/pages.ts';
import { type CatalogOptions, withCatalog } from '../connect.ts';
import { type Contents, writeUserFile } from '../files.ts';
import { report } from '../format.ts';

const PICTURE_SIZE = 1200;

type ExportOptions = CatalogOptions & { out?: string; shape?: number[] };

const FIELD_FORMATS: Record<string, (field: Field, problem: Problem) => Contents> = {
  '.npy': (field) => [encodeNpy(field)],
  '.vti': (field, problem) => [encodeVti(field, functionalOf(problem).variable)],
  '.png': (field, problem) => [renderPng(toDrawn(problem, field), PICTURE_SIZE)],
  '.csv': (field, problem) => encodeCsv(field, functionalOf(problem).variable),
};

function rowOf(state: State): Record<string, unknown> {
  const { id, name, problem, energy, morphology, stability, morseIndex, hits, guidedHits, topology } = state;
  const { gradientEnergy, bulkEnergy, chemicalPotential, residual } = state;
  return {
    ...{ id, name, dim: problem.dim, epsilon: problem.epsilon, mass: problem.mass, lengths: problem.lengths.join(' ') },
    ...{ energy, morphology, stability, morseIndex, lowestEigenvalue: state.eigenvalues[0], hits, guidedHits },
    ...{ gradientEnergy, bulkEnergy, chemicalPotential, residual, grid: state.grid.join(' ') },
    ...{ area: topology.area, eulerCharacteristic: topology.eulerCharacteristic },
    ...{
      energyDensity: state.energyDensity,
      functional: problem.functional,
      boundary: problem.boundary?.join(' ') ?? 'periodic',
    },
    ...Object.fromEntries(Object.entries(parametersOf(problem)).map(([key, value]) => [key, [value].flat().join(' ')])),
  };
}

/** No cell holds text that a user wrote, so none can be a formula. */
function catalogCsv(states: readonly State[]): string[] {
  const cell = (value: unknown = ''): string => (String(value).includes(',') ? `"${value}"` : String(value));
  const rows = states.map(rowOf);
  const columns = [...new Set(['id', ...rows.flatMap(Object.keys)])];
  return [columns, ...rows.map((row) => columns.map((column) => row[column]))].map((row) => `${row.map(cell)}\n`);
}

const CATALOG_FORMATS: Record<string, (states: State[]) => Contents> = {
  '.csv': catalogCsv,
  '.json': (states) => [`${JSON.stringify({ states }, undefined, 2)}\n`],
};

function formatOf<Format>(file: string, formats: Record<string, Format>, what: string): Format {
  const format = formats[extname(file).toLowerCase()];
  if (!format)
    throw new InputError(
      `--out: ${file} has no format that holds ${what}. End the name with one of ${Object.keys(formats).join(', ')}.`,
    );
  return format;
}

async function exportField(id: string, options: ExportOptions): Promise<void> {
  const file = options.out ?? `${id}.npy`;
  const encode = formatOf(file, FIELD_FORMATS, 'a field');
  const [field, { problem }] = await withCatalog(
    options,
    async (catalog) => [await catalog.field(id, options.shape), await catalog.state(id)] as const,
  );
  await writeUserFile(file, encode(field, problem));
  report(
    options,
    { file, grid: field.shape, lengths: field.lengths },
    () => `Wrote ${file} from ${field.shape.join('×')} samples.`,
  );
}

async function exportCatalog(campaignId: string | undefined, options: ExportOptions): Promise<void> {
  const file = options.out ?? `${campaignId ?? 'catalog'}.csv`;
  const encode = formatOf(file, CATALOG_FORMATS, "a list of states; for a field, give the state's id");
  const states = await withCatalog(options, (catalog) => collect((page) => catalog.states({ ...page, campaignId })));
  await writeUserFile(file, encode(states));
  report(options, { file, states: states.length }, () => `Wrote ${plural(states.length, 'state')} to ${file}.`);
}

export function exportAnything(id: string | undefined, options: ExportOptions): Promise<void> {
  return id === undefined || id.startsWith('c-') ? exportCatalog(id, options) : exportField(id, options);
}

import { extname } from 'node:path';
import { encodeCsv } from '../../formats/csv.ts';
import { csvLines } from '../../formats/csv-rows.ts';
import { encodeNpy } from '../../formats/npy.ts';
import { encodeVti } from '../../formats/vti.ts';
import { functionalNamed, parametersOf } from '../../functional/registry.ts';
import type { State } from '../../model/catalog.ts';
import { plural } from '../../model/describe.ts';
import { ConflictError, InputError } from '../../model/errors.ts';
import type { Field } from '../../model/problem.ts';
import { problemFrom } from '../../model/problem-json.ts';
import { isSearch, isSweep } from '../../model/sweep.ts';
import { boundariesCsv } from '../../pictures/phase-map/boundaries.ts';
import { placementOf } from '../../pictures/phase-map/lines.ts';
import { readSweep } from '../../pictures/phase-map/read-sweep.ts';
import { phaseMapSvg } from '../../pictures/phase-map/svg.ts';
import { renderPng } from '../../pictures/png.ts';
import { toDrawn } from '../../pictures/scale.ts';
import { collect } from '../../wire/pages.ts';
import type { Catalog } from '../../wire/service.ts';
import { type CatalogOptions, withCatalog } from '../connect.ts';
import { type Contents, writeUserFile } from '../files.ts';
import { report } from '../format.ts';
import { exportGraph, type GraphOptions } from './export-graph.ts';

const PICTURE_SIZE = 1200;
const LISTED = '"ritzscape campaigns" lists them.';

type ExportOptions = CatalogOptions & GraphOptions & { shape?: number[]; boundaries?: boolean; graph?: boolean };

const FIELD_FORMATS: Record<string, (field: Field, state: State) => Contents> = {
  '.npy': (field) => [encodeNpy(field)],
  '.vti': (field, { problem }) => [encodeVti(field, functionalNamed(problem.functional).variable)],
  '.png': (field, { problem, pattern }) => [renderPng(toDrawn(problem, field), PICTURE_SIZE, pattern)],
  '.csv': (field, { problem }) => encodeCsv(field, functionalNamed(problem.functional).variable),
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
    ...Object.fromEntries(
      Object.entries(parametersOf(problemFrom(problem))).map(([key, value]) => [key, [value].flat().join(' ')]),
    ),
  };
}

/** They come last, so that the other columns keep their places. */
function laterColumnsOf({
  phase,
  spaceGroup,
  planeGroup,
  cell,
  energyError,
  activeAxes,
  defects,
}: State): Record<string, unknown> {
  const group = spaceGroup ?? planeGroup;
  return {
    ...{ phase, group: group?.symbol, groupNumber: group?.number },
    ...{ cellLengths: cell?.lengths.join(' '), cellAngles: cell?.angles.join(' ') },
    ...{ energyError, activeAxes, defects },
  };
}

function catalogCsv(states: readonly State[]): string[] {
  const [rows, crystals] = [states.map(rowOf), states.map(laterColumnsOf)];
  const columns = [...new Set(['id', ...[...rows, ...crystals].flatMap(Object.keys)])];
  return csvLines(
    columns,
    rows.map((row, index) => ({ ...row, ...crystals[index] })),
  );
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
  const [field, state] = await withCatalog(
    options,
    async (catalog) => [await catalog.field(id, options.shape), await catalog.state(id)] as const,
  );
  await writeUserFile(file, encode(field, state));
  report(
    options,
    { file, grid: field.shape, lengths: field.lengths },
    () => `Wrote ${file} from ${field.shape.join('×')} samples.`,
  );
}

async function exportCatalog(campaignId: string | undefined, options: ExportOptions): Promise<void> {
  const file = options.out ?? `${campaignId ?? 'catalog'}.csv`;
  const encode = formatOf(
    file,
    CATALOG_FORMATS,
    "a list of states; for a field, give the state's id, and for a phase diagram (.svg), a sweep's",
  );
  const states = await withCatalog(options, (catalog) => collect((page) => catalog.states({ ...page, campaignId })));
  await writeUserFile(file, encode(states));
  report(options, { file, states: states.length }, () => `Wrote ${plural(states.length, 'state')} to ${file}.`);
}

async function exportDiagram(catalog: Catalog, id: string, options: ExportOptions): Promise<void> {
  const file = options.out ?? `${id}-boundaries.csv`;
  const { campaign, diagrams } = await readSweep(catalog, id);
  await writeUserFile(file, [options.boundaries ? boundariesCsv(diagrams) : phaseMapSvg(campaign, diagrams)]);
  const crossings = diagrams.flatMap((diagram) => diagram.crossings);
  const solved = crossings.filter((crossing) => placementOf(crossing) === 'solved').length;
  const unfinished = campaign.status === 'completed' ? '' : ' The sweep has not finished, so they may yet move.';
  report(
    options,
    { file, boundaries: crossings.length, solved },
    () => `Wrote ${file}, with ${plural(crossings.length, 'boundary point')}, ${solved} solved for.${unfinished}`,
  );
}

function exportBoundaries(id: string | undefined, options: ExportOptions): Promise<void> {
  const { out } = options;
  if (!id?.startsWith('c-'))
    throw new InputError(`--boundaries lists those of a sweep, so give its campaign's id. ${LISTED}`);
  if (out !== undefined && extname(out).toLowerCase() !== '.csv')
    throw new InputError(`--out: end ${out} with .csv to list the boundaries, or leave out --boundaries to draw them.`);
  return withCatalog(options, (catalog) => exportDiagram(catalog, id, options));
}

/** A sweep with starts of its own gives its phase diagram, unless the graph is asked for. */
function exportFigure(id: string | undefined, options: ExportOptions, isGraph: boolean): Promise<void> {
  if (!id || !/^[cp]-/.test(id))
    throw new InputError(`A graph or a phase diagram is of many states, so give its campaign's id. ${LISTED}`);
  return withCatalog(options, async (catalog) => {
    const scope = isGraph || id.startsWith('p-') ? undefined : (await catalog.campaign(id)).scope;
    if (scope && !scope.goal && !isSweep(scope))
      throw new ConflictError(
        `Campaign ${id} has nothing to draw. A phase diagram needs a sweep, such as --mass 0:0.4:0.05, and a graph needs a search, such as "ritzscape connect ${id}".`,
      );
    return (scope && isSweep(scope) && !isSearch(scope) ? exportDiagram : exportGraph)(catalog, id, options);
  });
}

async function exportPath(id: string | undefined, file: string, options: ExportOptions): Promise<void> {
  if (!id?.startsWith('s-'))
    throw new InputError(
      `--out: a .pvd holds a path, so give the id of a transition's saddle, or run "ritzscape path A B --out ${file}".`,
    );
  const { movieText, writeMovie } = await import('../write-movie.ts');
  const written = await withCatalog(options, (catalog) => writeMovie(catalog, [{ saddleId: id }], file));
  report(options, written, () => movieText(written));
}

export function exportAnything(id: string | undefined, options: ExportOptions): Promise<void> {
  const { out = '', lowest } = options;
  const extension = extname(out).toLowerCase();
  const isGraph = options.graph || lowest !== undefined || extension === '.graphml';
  if (lowest !== undefined && !(Number.isInteger(lowest) && lowest > 0))
    throw new InputError(`--lowest must be a positive whole number, but is ${lowest}.`);
  if (options.boundaries && isGraph)
    throw new InputError(
      '--boundaries lists those of a phase diagram, and a graph has none. Ask for one or the other.',
    );
  if (options.boundaries) return exportBoundaries(id, options);
  if (isGraph || extension === '.svg') return exportFigure(id, options, isGraph);
  if (extension === '.pvd') return exportPath(id, out, options);
  return id === undefined || id.startsWith('c-') ? exportCatalog(id, options) : exportField(id, options);
}

import { extname } from 'node:path';
import { originOf } from '../../coordinator/answering/origin.ts';
import type { State } from '../../model/catalog.ts';
import { plural } from '../../model/describe.ts';
import { ConflictError, InputError } from '../../model/errors.ts';
import { isSearch, isSweep } from '../../model/sweep.ts';
import { barrierFigure, bifurcationFigure, type Figure } from '../../pictures/campaign-figures.ts';
import { boundariesCsv } from '../../pictures/phase-map/boundaries.ts';
import { placementOf } from '../../pictures/phase-map/lines.ts';
import { readSweep } from '../../pictures/phase-map/read-sweep.ts';
import { phaseMapSvg } from '../../pictures/phase-map/svg.ts';
import { collect } from '../../wire/pages.ts';
import type { Catalog } from '../../wire/service.ts';
import { catalogCsv } from '../catalog-csv.ts';
import { type CatalogOptions, withCatalog } from '../connect.ts';
import { type Contents, formatOf } from '../files.ts';
import { report } from '../format.ts';
import { writeExport } from '../write-export.ts';
import { exportField, type FieldOptions } from './export-field.ts';
import { exportGraph, type GraphOptions } from './export-graph.ts';

const LISTED = '"ritzscape campaigns" lists them.';

type ExportOptions = CatalogOptions &
  GraphOptions &
  FieldOptions & { boundaries?: boolean; graph?: boolean; barriers?: boolean };

const CATALOG_FORMATS: Record<string, (states: State[]) => Contents> = {
  '.csv': catalogCsv,
  '.json': (states) => [`${JSON.stringify({ states }, undefined, 2)}\n`],
};

async function exportCatalog(campaignId: string | undefined, options: ExportOptions): Promise<void> {
  const file = options.out ?? `${campaignId ?? 'catalog'}.csv`;
  const encode = formatOf(
    file,
    CATALOG_FORMATS,
    "a list of states; for a field, give the state's id, and for a phase diagram (.svg), a sweep's",
  );
  const states = await withCatalog(options, async (catalog) => {
    const all = await collect((page) => catalog.states({ ...page, campaignId }));
    await writeExport(file, encode(all), await originOf(catalog, campaignId));
    return all;
  });
  report(options, { file, states: states.length }, () => `Wrote ${plural(states.length, 'state')} to ${file}.`);
}

async function exportDiagram(catalog: Catalog, id: string, options: ExportOptions): Promise<void> {
  const file = options.out ?? `${id}-boundaries.csv`;
  const { campaign, diagrams } = await readSweep(catalog, id);
  await writeExport(
    file,
    [options.boundaries ? boundariesCsv(diagrams) : phaseMapSvg(campaign, diagrams)],
    await originOf(catalog, id),
  );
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

async function exportChart(id: string, figure: Figure, options: ExportOptions): Promise<void> {
  const { out: file = `${id}.svg` } = options;
  const format = formatOf(file, { '.svg': 'svg', '.csv': 'csv' } as const, 'a chart or its data');
  await withCatalog(options, async (catalog) =>
    writeExport(file, [await figure(catalog, id, format)], await originOf(catalog, id)),
  );
  report(options, { file }, () => `Wrote ${file}.`);
}

export async function exportAnything(id: string | undefined, options: ExportOptions): Promise<void> {
  const { out = '', lowest } = options;
  const extension = extname(out).toLowerCase();
  const isGraph = options.graph || lowest !== undefined || extension === '.graphml';
  if (lowest !== undefined && !(Number.isInteger(lowest) && lowest > 0))
    throw new InputError(`--lowest must be a positive whole number, but is ${lowest}.`);
  if (options.boundaries && isGraph)
    throw new InputError(
      '--boundaries lists those of a phase diagram, and a graph has none. Ask for one or the other.',
    );
  const isFigure = isGraph || (extension === '.svg' && !id?.startsWith('s-'));
  const isField = !(options.boundaries || isFigure || extension === '.pvd' || /^(c-|$)/.test(id ?? ''));
  if (options.field !== undefined && !isField)
    throw new InputError(
      "--field chooses one field of a state. Give a state's id and a format for a field, or leave it out.",
    );
  if (options.barriers) {
    if (!id?.startsWith('c-'))
      throw new InputError(`--barriers draws those of a connected sweep, so give its campaign's id. ${LISTED}`);
    return exportChart(id, barrierFigure, options);
  }
  if (options.boundaries) return exportBoundaries(id, options);
  const mayFollow = id?.startsWith('c-') && !isGraph && extension !== '.json' && extension !== '.pvd';
  if (mayFollow && (await withCatalog(options, (catalog) => catalog.campaign(String(id)))).scope.following)
    return exportChart(String(id), bifurcationFigure, options);
  if (isFigure) return exportFigure(id, options, isGraph);
  if (extension === '.pvd') return exportPath(id, out, options);
  return isField ? exportField(String(id), options) : exportCatalog(id, options);
}

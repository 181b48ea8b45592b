import { extname } from 'node:path';
import { originOf } from '../../coordinator/answering/origin.ts';
import { encodeGraphml } from '../../formats/graphml.ts';
import { plural } from '../../model/describe.ts';
import { InputError } from '../../model/errors.ts';
import { minimizersOf } from '../../model/state-graph.ts';
import { readGraphs } from '../../pictures/state-graph/read-graphs.ts';
import { graphSvg } from '../../pictures/state-graph/svg.ts';
import type { Catalog } from '../../wire/service.ts';
import { report } from '../format.ts';
import { writeExport } from '../write-export.ts';

export interface GraphOptions {
  out?: string;
  lowest?: number;
  json?: boolean;
}

/** `id` is a campaign's or a problem's. */
export async function exportGraph(catalog: Catalog, id: string, options: GraphOptions): Promise<void> {
  const { out: file = `${id}.svg`, lowest } = options;
  const extension = extname(file).toLowerCase();
  if (!['.svg', '.graphml'].includes(extension))
    throw new InputError(`--out: ${file} has no format that holds a graph. End the name with .svg or .graphml.`);
  const found = await readGraphs(catalog, id.startsWith('p-') ? { problemId: id } : { campaignId: id });
  const { name, kind, graphs } = found;
  if (lowest !== undefined && kind !== 'connect')
    throw new InputError('--lowest limits only a disconnectivity graph. Leave it out.');
  await writeExport(
    file,
    [extension === '.svg' ? graphSvg(found, lowest) : encodeGraphml(name, kind, graphs, lowest)],
    await originOf(catalog, id),
  );
  const isTree = kind === 'connect';
  const states = graphs.flatMap((graph) => (isTree ? minimizersOf(graph).slice(0, lowest) : graph.states)).length;
  const edges = graphs.reduce((sum, graph) => sum + (isTree ? graph.transitions : graph.edges).length, 0);
  report(options, { file, kind, states, edges }, () =>
    isTree
      ? `Wrote ${file}, of ${plural(states, 'minimizer')}, from ${plural(edges, 'transition')}. Barriers are upper bounds.`
      : `Wrote ${file}, of ${plural(states, 'state')} and ${plural(edges, 'downhill edge')}.`,
  );
}

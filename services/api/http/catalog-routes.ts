import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { originOf } from '../../coordinator/answering/origin.ts';
import { campaignCharts, gallery, provenance } from '../../coordinator/answering/overviews.ts';
import { COMPARED_PARTS, RUN_STAGES } from '../../coordinator/answering/views.ts';
import type { Coordinator } from '../../coordinator/coordinator.ts';
import { encodeGraphml } from '../../formats/graphml.ts';
import { encodeNpy } from '../../formats/npy.ts';
import { stampedXml } from '../../formats/stamp.ts';
import { labelled } from '../../functional/named-fields.ts';
import { campaignFile } from '../../input/campaign-file.ts';
import { listOfNumbers } from '../../input/shorthands.ts';
import { validate } from '../../input/validate.ts';
import { NotFoundError } from '../../model/errors.ts';
import { lowestRoute } from '../../model/graph.ts';
import type { Field } from '../../model/problem.ts';
import { problemFrom } from '../../model/problem-json.ts';
import { parseRunId } from '../../model/run-names.ts';
import { GRAPH_KINDS } from '../../model/state-graph.ts';
import { CAMPAIGN_FIGURES } from '../../pictures/campaign-figures.ts';
import { readGraphs } from '../../pictures/state-graph/read-graphs.ts';
import { graphSvg } from '../../pictures/state-graph/svg.ts';
import type { Page } from '../../wire/pages.ts';
import type { CampaignFilter, RunFilter, StateFilter } from '../../wire/service.ts';
import { tarStream } from './tar-stream.ts';

const text = z.string().optional();
const whole = (least: number, most: number): z.ZodType<number> => z.coerce.number().pipe(z.int().min(least).max(most));

const querySchema = z.strictObject({
  ...{
    pageToken: text,
    campaignId: text,
    problemId: text,
    stateId: text,
    status: text,
    origin: text,
    morphology: text,
    stability: text,
    version: text,
    field: text,
  },
  pageSize: whole(1, 1000).optional(),
  kind: z.enum(GRAPH_KINDS).optional(),
  lowest: whole(1, 2 ** 24).optional(),
  maxSide: whole(4, 2 ** 24).default(2 ** 24),
  shape: z.preprocess((sides) => [listOfNumbers(sides) ?? []].flat(), z.array(z.number())).optional(),
  size: whole(16, 2048).default(480),
});

/** The coordinator checks the filters' strings. */
type Query = z.output<typeof querySchema> & CampaignFilter & RunFilter & StateFilter;
type Handler = (ids: { id: string; other: string }, query: Query, reply: FastifyReply) => Promise<unknown>;

function paged(key: string, { items, nextPageToken }: Page<unknown>): object {
  return { [key]: items, nextPageToken };
}

async function sendSvg(reply: FastifyReply, drawing: Promise<Uint8Array>): Promise<FastifyReply> {
  const svg = await drawing;
  return reply.type('image/svg+xml; charset=utf-8').send(svg);
}

/** The read-only JSON API. docs/api.md lists its routes. */
export function addCatalogRoutes(app: FastifyInstance, catalog: Coordinator): void {
  const { views, reader } = catalog;
  const get = (path: string, handler: Handler): void => {
    app.get(`/api/v1${path}`, (request: FastifyRequest, reply: FastifyReply) => {
      const query = validate(querySchema, { ...(request.query as object) }, 'The query') as Query;
      return handler(request.params as { id: string; other: string }, query, reply);
    });
  };
  const getPicture = (path: string, draw: (...request: Parameters<Handler>) => Promise<Uint8Array>): void =>
    get(`${path}.png`, async (ids, query, reply) => {
      const bytes = await draw(ids, query, reply);
      return reply.type('image/png').header('cache-control', 'private, max-age=3600').send(bytes);
    });
  const getArray = (path: string, load: (...request: Parameters<Handler>) => Promise<Field>): void =>
    get(`${path}.npy`, async (ids, query, reply) => {
      const all = await load(ids, query, reply);
      const owner = parseRunId(ids.id)
        ? reader.problem((await reader.run(ids.id)).problemId)
        : reader[ids.id.startsWith('c-') ? 'campaign' : 'state'](ids.id);
      const { names, ...asked } = labelled(problemFrom((await owner).problem), all, query.field);
      const field = await views.shrink(asked, query.maxSide);
      const shape = names ? [names.length, ...field.shape] : field.shape;
      return reply.type('application/octet-stream').send(encodeNpy({ ...field, shape }));
    });

  get('/problems', async (_, query) => paged('problems', await catalog.problems(query)));
  get('/problems/:id', async ({ id }) => ({ problem: await catalog.problem(id) }));
  get('/gallery', (_, { campaignId, problemId }) => gallery(reader, campaignId, problemId));
  get('/workers', async (_, query) => paged('workers', await catalog.workers(query)));

  get('/campaigns', async (_, query) => paged('campaigns', await catalog.campaigns(query)));
  get('/campaigns/:id', async ({ id }) => ({ campaign: await catalog.campaign(id) }));
  get('/campaigns/:id/charts', ({ id }) => campaignCharts(reader, id));
  get('/campaigns/:id/coverage', async ({ id }) => ({ coverage: await catalog.coverage(id) }));
  get('/campaigns/:id/phases', async ({ id }) => ({ phaseDiagrams: await catalog.phaseDiagrams(id) }));
  get('/campaigns/:id/continuation', ({ id }) => catalog.continuation(id));
  for (const kind of ['phases', 'continuation', 'barriers'] as const) {
    get(`/campaigns/:id/${kind}.svg`, ({ id }, _, reply) => sendSvg(reply, catalog.figure(id, { kind })));
    get(`/campaigns/:id/${kind === 'phases' ? 'boundaries' : kind}.csv`, async ({ id }, _, reply) => {
      const csv = await CAMPAIGN_FIGURES[kind](catalog, id, 'csv');
      return reply.type('text/csv; charset=utf-8').send(csv);
    });
  }
  getArray('/campaigns/:id/points/:other', async ({ id, other }) => (await views.point(id, other)).field);
  getPicture('/campaigns/:id/points/:other', ({ id, other }, { size, field }) =>
    views.pointPicture(id, other, size, field),
  );
  get('/campaigns/:id/file', async ({ id }) => campaignFile(await catalog.campaign(id)));

  get('/transitions', async (_, query) => ({ transitions: await catalog.transitions(query) }));
  get('/transitions/:id/path', async ({ id }) => ({ path: await catalog.transitionPath(id) }));
  getArray('/transitions/:id/frames/:other', ({ id, other }) => catalog.transitionFrame(id, Number(other)));
  getPicture('/transitions/:id/frames/:other', async ({ id, other }, { size, field }) =>
    views.pictureBeside(id, await catalog.transitionFrame(id, Number(other)), size, field),
  );
  get('/transitions/:id/frames.tar', async ({ id }, _, reply) => {
    const files = await views.movie(catalog, [{ saddleId: id }], 'path');
    return reply.type('application/x-tar').send(tarStream(files));
  });
  get('/edges', async (_, query) => ({ edges: await catalog.edges(query) }));
  get('/states/:id/route/:other', ({ id, other }) => catalog.route(id, other));
  get('/states/:id/route/:other/frames.tar', async ({ id, other }, { campaignId }, reply) => {
    const lowest = await catalog.route(id, other);
    // A campaign's page shows the route by its own transitions, and its download must be that one.
    const route = campaignId ? lowestRoute(await catalog.transitions({ campaignId }), id, other) : lowest;
    if (!route) throw new NotFoundError(`The transitions of campaign ${campaignId} do not join these states.`);
    const files = await views.movie(catalog, route.transitions, 'route');
    return reply.type('application/x-tar').send(tarStream(files));
  });
  get('/graph', (_, query) => readGraphs(catalog, query));
  const stampedGraph = async (xml: string, { campaignId, problemId }: Query): Promise<Uint8Array> =>
    stampedXml(Buffer.from(xml), await originOf(catalog, campaignId || problemId));
  get('/graph.svg', async (_, query, reply) =>
    sendSvg(reply, stampedGraph(graphSvg(await readGraphs(catalog, query), query.lowest), query)),
  );
  get('/graph.graphml', async (_, query, reply) => {
    const { name, kind, graphs } = await readGraphs(catalog, query);
    const graphml = await stampedGraph(encodeGraphml(name, kind, graphs, query.lowest), query);
    return reply.type('application/graphml+xml; charset=utf-8').send(graphml);
  });

  get('/runs', async (_, query) => paged('runs', await catalog.runs(query)));
  get('/runs/:id', async ({ id }) => ({ run: await catalog.run(id) }));
  for (const stage of RUN_STAGES) {
    getArray(`/runs/:id/${stage}`, ({ id }, { maxSide }) => views.runField(id, stage, maxSide));
    getPicture(`/runs/:id/${stage}`, ({ id }, { maxSide, size, field }) =>
      views.runPicture(id, stage, maxSide, size, field),
    );
  }

  get('/states', async (_, query) => paged('states', await catalog.states(query)));
  get('/states/:id', async ({ id }) => ({ state: await catalog.state(id) }));
  get('/states/:id/provenance', ({ id }) => provenance(reader, id));
  get('/states/:id/origin', ({ id }) => originOf(catalog, id));
  getArray('/states/:id/field', ({ id }, { shape }) => catalog.field(id, shape));
  for (const format of ['npz', 'vti'] as const)
    get(`/states/:id/field.${format}`, async ({ id }, { shape, field }, reply) =>
      reply.type('application/octet-stream').send(await catalog.fields.file(id, format, shape, field)),
    );
  get('/states/:id/field.svg', ({ id }, { field }, reply) =>
    sendSvg(reply, catalog.figure(id, { format: 'svg', field })),
  );
  get('/states/:id/field.png', async ({ id }, query, reply) => {
    const { version, png } = await catalog.pictures.of(id, query.size, query.field);
    // An address that names the version always gives the same picture. Any other is checked at each use.
    const caching = query.version === version ? 'max-age=31536000, immutable' : 'no-cache';
    reply.headers({ etag: `"${version}"`, 'cache-control': `private, ${caching}` });
    if (reply.request.headers['if-none-match']?.includes(`"${version}"`)) return reply.status(304).send();
    return reply.type('image/png').send(png);
  });

  get('/states/:id/compare/:other', ({ id, other }) => catalog.compare(id, other));
  for (const part of COMPARED_PARTS) {
    const path = `/states/:id/compare/:other/${part}`;
    getArray(path, async ({ id, other }) => (await views.compare(id, other))[part]);
    getPicture(path, ({ id, other }, { size, field }) => views.comparisonPicture(id, other, part, size, field));
  }
}

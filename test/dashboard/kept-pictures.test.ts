import { createHash } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { decode } from 'fast-png';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { openPostgres } from '../../db/postgres.ts';
import { statePictures } from '../../db/schema.ts';
import { serveDashboard } from '../../services/api/http/dashboard.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { SILENT_LOG } from '../../services/model/log.ts';
import { DEFECT_KINDS } from '../../services/model/pattern.ts';
import { renderPng } from '../../services/pictures/png.ts';
import { PICTURE_SIZES, pictureVersion, RENDERER_VERSION } from '../../services/pictures/version.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, finish } from '../support/catalog.ts';
import { sharedPostgres } from '../support/cluster.ts';
import { fieldOf, wave } from '../support/shapes.ts';

const LAYER = { dim: 1, epsilon: 0.04, runs: 1, method: 'grid', seed: 1 };

it('raises the version of the renderer whenever its pictures change', () => {
  const hash = createHash('sha256');
  for (const walls of [[true], [true, false], [true, false, false]]) {
    const field = fieldOf(Array(walls.length).fill(9), (...x) => x.reduce((sum, each) => sum + wave(each), -0.3));
    hash.update(decode(renderPng({ ...field, walls }, 48)).data);
  }
  const marks = DEFECT_KINDS.map((kind, place) => ({ kind, at: [(place + 0.5) / 7, 0.3] }));
  hash.update(decode(renderPng(fieldOf([9, 9], wave), 96, { kind: 'layers', axes: [0, 1], spacing: 0.2, marks })).data);
  expect([RENDERER_VERSION, hash.digest('hex').slice(0, 12)]).toEqual([2, 'f1e6ffb8df69']);
});

describe.each(['the embedded catalog', 'Postgres'])('pictures in %s', (kind) => {
  const shared = {};
  beforeAll(async () => {
    shared.postgres = kind === 'Postgres' ? sharedPostgres : undefined;
    shared.database = await (shared.postgres
      ? openPostgres(await shared.postgres.newDatabase(), SILENT_LOG, () => {})
      : emptyDatabase());
  });
  afterAll(async () => {
    await shared.database.close();
  });
  const kept = () => shared.database.queries.select().from(statePictures);

  /** A new server, with nothing in its memory. */
  async function serve(changes = {}) {
    const coordinator = await Coordinator.start(
      { ...shared.database, close: async () => {}, ...changes },
      new LocalQueue(1),
    );
    const server = await serveDashboard(coordinator, { host: '127.0.0.1', port: 0 }, SILENT_LOG);
    onTestFinished(() => server.close().then(() => coordinator.close()));
    const ask = (query, headers = {}) =>
      fetch(`${server.url}/api/v1/states/${shared.state.id}/field.png?${query}`, { headers });
    return { coordinator, ask, bytes: async (size) => Buffer.from(await (await ask(`size=${size}`)).arrayBuffer()) };
  }

  it("are kept at the dashboard's sizes only, and left out of archives", async () => {
    const { coordinator, bytes } = await serve();
    const { campaign, states } = await finish(coordinator, (await coordinator.launch(LAYER)).id);
    Object.assign(shared, { campaign, state: states[0] });
    const [card] = await Promise.all([PICTURE_SIZES.card, PICTURE_SIZES.card, 100, 101].map(bytes));
    expect((await kept()).map(({ size, png }) => [size, card.equals(png)])).toEqual([[PICTURE_SIZES.card, true]]);
    const chunks = [];
    for await (const chunk of coordinator.dump()) chunks.push(chunk);
    expect(String(gunzipSync(Buffer.concat(chunks)))).not.toContain('png');
  });

  it('are not drawn again by the next server', async () => {
    await shared.database.queries.update(statePictures).set({ png: Buffer.from('as kept') });
    expect(String(await (await serve()).bytes(PICTURE_SIZES.card))).toBe('as kept');
  });

  it("replace another renderer's", async () => {
    await shared.database.queries.update(statePictures).set({ version: '0-0' });
    const card = await (await serve()).bytes(PICTURE_SIZES.card);
    expect(decode(card).width).toBe(PICTURE_SIZES.card);
    expect((await kept()).map(({ png }) => card.equals(png))).toEqual([true]);
  });

  it('are shown when they cannot be kept', async () => {
    const { bytes } = await serve({ write: () => Promise.reject(new Error('No space left on device')) });
    expect(decode(await bytes(PICTURE_SIZES.page)).width).toBe(PICTURE_SIZES.page);
  });

  it('stay in a browser for good only under their own version', async () => {
    const { ask } = await serve();
    const named = await ask(`version=${pictureVersion(shared.state.createdAt)}`);
    expect(named.headers.get('cache-control')).toContain('immutable');
    for (const query of ['', 'version=0-0'])
      expect((await ask(query)).headers.get('cache-control')).toBe('private, no-cache');
    expect((await ask('', { 'if-none-match': named.headers.get('etag') })).status).toBe(304);
    expect((await ask('', { 'if-none-match': '"0-0"' })).status).toBe(200);
  });

  it('go with their state, and are new if its id comes back', async () => {
    const { coordinator, ask } = await serve();
    const before = (await ask('')).headers.get('etag');
    await coordinator.delete(shared.campaign.id);
    expect(await kept()).toEqual([]);
    expect((await ask('')).status).toBe(404);
    await finish(coordinator, (await coordinator.launch(LAYER)).id);
    expect((await ask('', { 'if-none-match': before })).status).toBe(200);
  });
});

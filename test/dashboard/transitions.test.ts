// The pages and the exports share this file, since finding the transitions takes longer than checking them.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { serveGrpc } from '../../services/api/grpc/server.ts';
import { movieFiles } from '../../services/coordinator/answering/movie.ts';
import { turnField } from '../../services/field/symmetry.ts';
import { SILENT_LOG } from '../../services/model/log.ts';
import { finish } from '../support/catalog.ts';
import { cli, cliJson } from '../support/in-process.ts';
import { scratchFolder } from '../support/processes.ts';
import { PYTHON } from '../support/system-packages.ts';
import { coordinator, expectDrawn, explore, SLOW, sees, server, visit } from './browser.ts';
import { syntheticGraph } from './synthetic-graph.ts';

const NAME = '<b>"nuclei" & layers</b>';
const cwd = scratchFolder();
const grpc = await serveGrpc(coordinator, { host: '127.0.0.1', port: 0 }, SILENT_LOG);
afterAll(() => grpc.close());

const made = {};
const searched = async (started) => finish(coordinator, (await started).id);
const transitionsOf = ({ campaign }) => coordinator.transitions({ campaignId: campaign.id });
const minimizer = (morphology) =>
  made.solid.states.find((each) => each.morphology === morphology && each.stability === 'minimizer');
const api = (path) => fetch(`${server.url}/api/v1${path}`);
const remote = (words) => cliJson(`${words} --server ${grpc.address}`, { cwd });
const python = (script, ...words) => JSON.parse(execFileSync(PYTHON, ['-c', script, ...words], { cwd }));
const panel = (page, name) => page.locator('.panel', { has: page.getByRole('heading', { name, exact: true }) });

beforeAll(async () => {
  const quick = { method: 'grid', connect: true };
  [made.solid, made.plane, made.sweep, made.line] = await Promise.all([
    explore({ ...quick, dim: 3, epsilon: 0.06, mass: 0.6, runs: 6 }),
    explore({ ...quick, dim: 2, epsilon: 0.05, mass: 0.4, runs: 6, boundary: 'no-flux' }),
    explore({ ...quick, dim: 1, epsilon: 0.04, mass: [0.6, 0.65], runs: 4, name: NAME }),
    explore({ dim: 1, epsilon: 0.04, runs: 1, method: 'grid' }),
  ]);
  made.search = await searched(coordinator.connect(made.sweep.campaign.id));
  made.saddles = await searched(coordinator.saddles(made.line.campaign.id, { maxIndex: 3, runs: 24 }));
});

describe('pages', () => {
  it("leads from a problem's graph to routes, states and transitions", async () => {
    const [tube, uniform] = [minimizer('tubular'), minimizer('uniform')];
    const page = await visit(`/problems/${tube.problemId}`);
    await sees(page, '2 transitions, joining all 3 minimizers. Barriers are upper bounds');
    const route = panel(page, 'Lowest route');
    await route.getByRole('combobox').last().selectOption(uniform.id);
    const { barrier, transitions } = await coordinator.route(tube.id, uniform.id);
    await sees(route, `at most ${barrier.toPrecision(6)}`);
    expect(await route.locator('td:first-child').allInnerTexts()).toEqual(transitions.map(({ saddleId }) => saddleId));
    expect(await page.locator('.way').count()).toBe(1);

    const graph = page.getByRole('application');
    await graph.locator('circle', { hasText: tube.id }).click({ force: true });
    const exits = panel(page, 'Transitions from it');
    await exits.getByRole('link', { name: transitions[0].saddleId }).waitFor();
    await exits.getByRole('link', { name: 'Find the lowest route' }).click();
    await expect.poll(() => route.getByRole('combobox').first().inputValue(), SLOW).toBe(tube.id);
    await page.mouse.move(0, 0);
    for (const key of ['ArrowRight', 'ArrowRight', 'Enter']) await graph.press(key);
    expect(page.url()).toBe(`${server.url}/transitions/${transitions[1].saddleId}`);
  });

  it.each([
    ['sweep', '.view .chart svg[aria-label]'],
    ['plane', '.heat-map canvas'],
    ['solid', 'canvas.solid'],
  ])('morphs the field of the %s from one end to the other', async (which, selector) => {
    const [{ saddleId, energy, barriers }] = await transitionsOf(made[which]);
    const page = await visit(`/transitions/${saddleId}`);
    await sees(page, `the saddle: energy ${energy.toPrecision(7)}`);
    const canvas = page.locator(selector);
    if (which !== 'sweep') await expectDrawn(canvas, 1);
    const picture = () => canvas.evaluate((each) => each.toDataURL?.() ?? each.innerHTML);
    for (const [end, key] of ['Home', 'End'].entries()) {
      const before = await picture();
      await page.getByRole('slider', { name: 'Along the path' }).press(key);
      const shown = await page.getByText(`the ${['first', 'second'][end]} end: energy`).innerText();
      expect(Number(shown.split(' ').at(-1))).toBeCloseTo(energy - barriers[end], 4);
      await expect.poll(async () => (await picture()) !== before, SLOW).toBe(true);
    }
  });

  it('says that a path is being followed, and why there is none', async () => {
    const refusal = 'Failed to load resource: the server responded with a status of 409 (Conflict)';
    const page = await visit('/workers', { expectedErrors: [refusal] });
    await page.route('**/path', (request) => sees(page, 'Following the path').then(() => request.continue()));
    await page.goto(`${server.url}/transitions/${minimizer('uniform').id}`);
    expect(await page.getByRole('alert').innerText()).toContain('is no transition state');
  });

  it('shows a search on a sweep by problem, with nothing about random starts', async () => {
    const page = await visit(`/campaigns/${made.search.campaign.id}`);
    await page.getByLabel('Problem').selectOption({ label: 'mass 0.65' });
    const saddle = made.search.states.find(({ problem, morseIndex }) => problem.mass === 0.65 && morseIndex === 1);
    await panel(page, 'Transitions').getByRole('link', { name: saddle.id }).waitFor();
    await sees(page, `ritzscape connect ${made.sweep.campaign.id}`);
    expect(await page.getByRole('heading', { level: 1 }).innerText()).toContain(NAME);
    expect(await page.getByText(/Phase diagram|Coverage|Campaign file/).count()).toBe(0);
    await page.getByRole('link', { name: 'Run 0' }).last().click();
    await sees(page, /^searched (from|down side \d of) s-/);
    expect(await page.getByText('Trained field').count()).toBe(0);
  });

  it('draws saddles by index, without those above the highest asked for', async () => {
    const { campaign, states } = made.saddles;
    const wanted = states.filter(({ morseIndex }) => morseIndex <= 3);
    expect(wanted.length).toBeLessThan(states.length);
    const page = await visit(`/campaigns/${campaign.id}`);
    const marks = page.locator('.graph .marks circle');
    await expect.poll(() => marks.count(), SLOW).toBe(wanted.length);
    await marks.first().click({ force: true });
    await panel(page, 'Downhill from it').getByRole('link', { name: 'layer (index 0)' }).waitFor();
  });

  it('shows 500 minimizers in separate groups, all or the lowest, on a narrow screen too', async () => {
    const page = await visit('/workers');
    const json = { name: '', kind: 'connect', graphs: [syntheticGraph(500, { apart: 20, lone: 6 })] };
    await page.route('**/graph?*', (request) => request.fulfill({ json }));
    await page.goto(`${server.url}/campaigns/${made.search.campaign.id}?from=s-499`);
    await sees(page, 'The 500 minimizers fall into 8 groups');
    await sees(page, 'No known transitions join these two');
    const leaves = page.locator('.graph .marks title');
    await expect.poll(() => leaves.count(), SLOW).toBe(500);
    await page.getByLabel('Minimizers').selectOption('20');
    await expect.poll(() => leaves.count(), SLOW).toBe(20);
    await page.getByLabel('Widen').selectOption('4');
    await page.setViewportSize({ width: 380, height: 800 });
    await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth), SLOW).toBe(380);
    expect(await page.getByRole('link', { name: 'Graph (.graphml)' }).getAttribute('href')).toContain('lowest=20');
    await page.reload();
    expect(await page.getByLabel('Widen').inputValue()).toBe('4');
  });
});

const READ_GRAPHML = `
import json, sys, xml.etree.ElementTree as xml
graph = xml.parse(sys.argv[1]).find('{*}graph')
facts = lambda item: {**item.attrib, **{data.get('key'): data.text for data in item.findall('{*}data')}}
print(json.dumps({**facts(graph), **{tag: [facts(item) for item in graph.findall('{*}' + tag)] for tag in ('node', 'edge')}}))`;

const READ_FRAMES = `
import json, sys, numpy, xml.etree.ElementTree as xml
from vtkmodules.vtkIOXML import vtkXMLImageDataReader
frames, last = [], None
for step in xml.parse(sys.argv[1]).iter('DataSet'):
    reader = vtkXMLImageDataReader()
    reader.SetFileName(step.get('file'))
    reader.Update()
    image = reader.GetOutput()
    u = numpy.array(memoryview(image.GetPointData().GetArray('u')))
    facts = {name: image.GetFieldData().GetArray(name).GetValue(0) for name in ('energy', 'distance')}
    frames.append({**facts, 'change': 0 if last is None else float(numpy.std(u - last))})
    last = u
print(json.dumps(frames))`;

/** No frame differs from the last by more than the path between them is long. */
function expectSmooth(frames) {
  expect(frames.length).toBeGreaterThan(20);
  const excesses = frames.slice(1).map(({ change, distance }, place) => change - (distance - frames[place].distance));
  expect(Math.max(...excesses)).toBeLessThan(0.005);
}

describe('exports', () => {
  it("writes a connected sweep's phase diagram, or its graph if asked, as the dashboard does", async () => {
    const { id } = made.sweep.campaign;
    const [map, graph, search] = await Promise.all([
      remote(`export ${id} --out map.svg`),
      remote(`export ${id} --graph --out graph.svg`),
      remote(`export ${made.search.campaign.id} --lowest 1 --out search.svg`),
    ]);
    expect([map.boundaries, search.states]).toEqual([0, 2]);
    expect(graph).toEqual({ file: 'graph.svg', kind: 'connect', states: 4, edges: 2 });
    const script =
      "import json, xml.etree.ElementTree as x; print(json.dumps(list(x.parse('graph.svg').getroot().itertext())))";
    expect(python(script)).toEqual(expect.arrayContaining([NAME, 'uniform', '1D, epsilon 0.04, mass 0.65']));
    const exported = readFileSync(join(cwd, 'graph.svg'), 'utf8');
    expect(exported).toContain('<!-- Ritzscape ');
    expect(await (await api(`/graph.svg?campaignId=${id}`)).text()).toBe(exported);
  });

  it('writes transitions and downhill edges as GraphML, with every digit', async () => {
    await remote(`export ${made.sweep.campaign.id} --out sweep.graphml`);
    const graph = python(READ_GRAPHML, 'sweep.graphml');
    expect([graph.campaign, graph.edgedefault, graph.node.length]).toEqual([NAME, 'undirected', 4]);
    const read = graph.edge.map((edge) => ({
      ...{ saddleId: edge.saddleId, energy: Number(edge.saddleEnergy), ends: [edge.source, edge.target] },
      barriers: [edge.barrierUp, edge.barrierDown].map(Number),
    }));
    expect(read.sort((a, b) => a.energy - b.energy)).toEqual(await transitionsOf(made.sweep));

    writeFileSync(
      join(cwd, 'saddles.graphml'),
      await (await api(`/graph.graphml?campaignId=${made.saddles.campaign.id}`)).text(),
    );
    expect(readFileSync(join(cwd, 'saddles.graphml'), 'utf8')).toContain(`"id":"${made.saddles.campaign.id}"`);
    const { edgedefault, node, edge } = python(READ_GRAPHML, 'saddles.graphml');
    const indices = Object.fromEntries(node.map(({ id, morseIndex }) => [id, Number(morseIndex)]));
    expect(edgedefault).toBe('directed');
    expect(new Set(edge.map(({ source, target }) => indices[source] > indices[target]))).toEqual(new Set([true]));
  });

  it('writes a route, and the path over one saddle, as frames that VTK reads', async () => {
    const [from, to] = [minimizer('tubular'), minimizer('uniform')];
    const [{ saddleId }] = await transitionsOf(made.plane);
    const [route, path] = await Promise.all([
      remote(`path ${from.id} ${to.id} --out r&d.pvd`),
      remote(`export ${saddleId} --out one.pvd`),
    ]);
    const frames = python(READ_FRAMES, 'r&d.pvd');
    expect(frames).toHaveLength(route.frames.length);
    expectSmooth(frames);
    const energies = frames.map(({ energy }) => energy);
    expect([energies[0], Math.max(...energies), energies.at(-1)]).toEqual(
      [from.energy, from.energy + route.barrier, to.energy].map((energy) => expect.closeTo(energy, 5)),
    );

    const unpacked = scratchFolder();
    const input = Buffer.from(await (await api(`/transitions/${saddleId}/frames.tar`)).arrayBuffer());
    execFileSync('tar', ['-xf', '-'], { cwd: unpacked, input });
    expect(readdirSync(unpacked)).toHaveLength(path.frames.length + 1);
    expect(readFileSync(join(unpacked, 'path_0007.vti')).equals(readFileSync(join(cwd, path.frames[7])))).toBe(true);
    for (const name of ['path_0007.vti', 'path.pvd']) {
      const [, record] = /<!-- Ritzscape (.*?) -->/.exec(readFileSync(join(unpacked, name), 'latin1'));
      expect(JSON.parse(record)).toMatchObject({ id: saddleId, problem: { dim: 2 } });
    }
  });

  it('does not jump where the next saddle was stored turned and shifted', async () => {
    const { transitions } = await coordinator.route(minimizer('uniform').id, minimizer('tubular').id);
    const turn = { order: [2, 0, 1], flips: [true, false, false], negate: false };
    const transitionFrame = async (id, frame) => {
      const field = await coordinator.transitionFrame(id, frame);
      return id === transitions[0].saddleId ? field : turnField(field, turn, [5, 9, 2]);
    };
    for await (const { name, bytes } of await coordinator.views.movie(
      { ...coordinator, transitionFrame },
      transitions,
      'moved',
    ))
      writeFileSync(join(cwd, name), bytes);
    expectSmooth(python(READ_FRAMES, 'moved.pvd'));
  });

  it('refuses what has no graph or no frames, with the remedy, and writes nothing', async () => {
    const { id } = minimizer('uniform');
    const folder = scratchFolder();
    const refusals = {
      [`export ${made.line.campaign.id} --out no.svg`]: 'a graph needs a search',
      [`export ${id} --out no.pvd`]: 'is no transition state',
      [`path ${id} ${id} --out no.vti`]: 'End the name with .pvd',
    };
    const endings = await Promise.all(
      Object.keys(refusals).map((words) => cli(`${words} --server ${grpc.address}`, { cwd: folder })),
    );
    expect(endings).toMatchObject(
      Object.values(refusals).map((words) => ({ code: 2, stderr: expect.stringContaining(words) })),
    );
    expect(readdirSync(folder)).toEqual([]);
    const paths = ['/graph', `/graph.svg?campaignId=${made.line.campaign.id}`, `/states/${id}/route/${id}/frames.tar`];
    expect((await Promise.all(paths.map(api))).map(({ status }) => status)).toEqual([400, 409, 400]);
    const fourD = { state: async () => ({ problem: { dim: 4 } }) };
    await expect(movieFiles(fourD, undefined, [{ saddleId: id }], 'no')).rejects.toThrow('VTK has no 4D images');
  });
});

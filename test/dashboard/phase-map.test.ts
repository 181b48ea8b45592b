import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import { ringsOf } from '../../dashboard/src/crystal/rings.ts';
import { typesetName } from '../../dashboard/src/text.ts';
import { boundariesCsv } from '../../services/pictures/phase-map/boundaries.ts';
import { frameOf } from '../../services/pictures/phase-map/frame.ts';
import { labelsOf } from '../../services/pictures/phase-map/labels.ts';
import { phaseMaps } from '../../services/pictures/phase-map/map.ts';
import { spanAt } from '../../services/pictures/phase-map/pieces.ts';
import { phaseStyles } from '../../services/pictures/phase-map/styles.ts';
import { phaseMapSvg } from '../../services/pictures/phase-map/svg.ts';
import { classicDiagram, lineOf } from './diagrams.ts';

const MASSES = [0, 0.15, 0.3, 0.45];
const EPSILONS = [0.35, 0.4, 0.45, 0.5];
const CLASSIC = ['lamellar', 'double gyroid', 'hexagonal', 'bcc', 'uniform'];
const PROBLEM = { functional: 'ohta-kawasaki', dim: 3, epsilon: 0.35, sigma: 1, mass: 0, lengths: [], cell: 'free' };

const sweepOf = (lines, masses = MASSES) => ({ masses, epsilons: lines.map(({ fixed }) => fixed) });
const mapOf = (lines, masses = MASSES) => phaseMaps(sweepOf(lines, masses), lines)[0];
const stacked = (...rows) => rows.map((phases, index) => lineOf(MASSES, { epsilon: index + 1 }, phases));
const namesAt = ({ regions }, x, y) =>
  regions
    .flatMap(({ pieces }) => pieces)
    .filter((piece) => piece.low.y <= y && y < piece.high.y && spanAt(piece, y).from <= x && x < spanAt(piece, y).to)
    .map(({ name }) => name);
const tipsOf = ({ regions }) =>
  regions.flatMap(({ pieces }) =>
    pieces.filter(({ high }) => high.from === high.to).map(({ high }) => [high.from, high.y]),
  );

/** Parsing fails on anything that is not well formed. */
function textsIn(svg) {
  const [parser, texts] = [new SaxesParser(), []];
  parser.on('text', (text) => text.trim() && texts.push(text));
  parser.write(svg).close();
  return texts;
}

describe('the regions of a sweep', () => {
  it('include a window between two points, and meet at the critical point', () => {
    const map = mapOf(classicDiagram(MASSES, EPSILONS));
    expect(map.points.map(({ name }) => name)).not.toContain('double gyroid');
    expect(map.regions.map(({ name }) => name)).toEqual(CLASSIC);
    expect(namesAt(map, 0.1, 0.4)).toEqual(['double gyroid']);
    expect(tipsOf(map)).toEqual(Array(4).fill([0, 0.5]));
    for (const { ends, isSolved } of map.borders) expect(isSolved).toBe(ends[1][1] < 0.5);
    expect(map.borders).toHaveLength(12);
  });

  it('meet there from both sides', () => {
    const masses = [-0.45, 0, 0.45];
    const map = mapOf(classicDiagram(masses, EPSILONS), masses);
    expect(tipsOf(map)).toEqual(Array(7).fill([0, 0.5]));
    expect(map.regions.map(({ name }) => name)).toEqual([...CLASSIC.toReversed(), ...CLASSIC.slice(1)]);
  });

  it('close a phase that one line lacks on the boundary of its neighbours, with sides that are not solved', () => {
    const map = mapOf(stacked(['A', 0.1, 'B', 0.2, 'C'], ['A', 0.25, 'C']));
    expect(tipsOf(map)).toEqual([[0.25, 2]]);
    expect(map.borders.map(({ isSolved }) => isSolved)).toEqual([false, false]);
  });

  it("meet halfway where one phase takes another's place", () => {
    const map = mapOf(stacked(['A', 0.1, 'B', 0.2, 'C'], ['A', 0.1, 'D', 0.2, 'C']));
    expect([1.49, 1.51].flatMap((y) => namesAt(map, 0.15, y))).toEqual(['B', 'D']);
    expect(map.borders).toHaveLength(5);
  });

  it('join the nearer of two phases with one name', () => {
    const map = mapOf(stacked(['A', 0.05, 'B', 0.3, 'A'], ['C', 0.32, 'A']));
    expect(namesAt(map, 0.4, 1.5)).toEqual(['A']);
    expect(map.regions.filter(({ name }) => name === 'A')).toHaveLength(2);
  });

  it('leave blank what no line has reached', () => {
    const map = mapOf(stacked(['A'], [], ['A']));
    expect([1.1, 1.5, 2, 2.5, 2.9].map((y) => namesAt(map, 0.2, y).length)).toEqual([1, 0, 0, 0, 1]);
    expect(map.points.filter(({ name }) => name === undefined)).toHaveLength(MASSES.length);
  });

  it('make a strip for one parameter, and a map for each value of a third', () => {
    const strip = mapOf([lineOf(MASSES, { epsilon: 1 }, ['A', 0.1, 'B'])]);
    expect(strip).toMatchObject({ up: undefined, borders: [{ isSolved: true }], marks: [{ at: [0.1, 0] }] });
    const lines = [1, 2].flatMap((epsilon) =>
      [1, 2, 3].map((sigma) => lineOf(MASSES, { epsilon, sigma }, [`P${epsilon}`])),
    );
    const maps = phaseMaps({ masses: MASSES, epsilons: [1, 2], swept: [{ name: 'sigma', values: [1, 2, 3] }] }, lines);
    expect(maps).toMatchObject(
      [1, 2].map((value) => ({
        up: { name: 'sigma' },
        held: [{ name: 'epsilon', value }],
        regions: [{ name: `P${value}` }],
      })),
    );
  });

  it('cover each place once, agree with every line, and hold their labels, whatever the lines are', () => {
    const row = fc
      .uniqueArray(fc.tuple(fc.integer({ min: 0, max: 44 }), fc.constantFrom(...'ABCD')), {
        selector: ([at]) => at,
        minLength: 1,
        maxLength: 6,
      })
      .map((all) => all.sort(([a], [b]) => a - b).filter(([, name], index) => name !== all[index - 1]?.[1]))
      .map((all) => all.flatMap(([at, name]) => [at / 100, name]).slice(1));
    const places = Array.from({ length: 23 }, (_, index) => 0.00317 + index / 50);
    const property = fc.property(fc.array(row, { minLength: 2, maxLength: 4 }), (rows) => {
      const lines = stacked(...rows);
      const map = mapOf(lines);
      for (const [index, phases] of rows.entries()) {
        const inwards = index === 0 ? 1 : -1;
        const expected = places.map((x) => [phases[2 * phases.filter((each) => each < x).length]]);
        expect(places.map((x) => namesAt(map, x, index + 1 + 1e-9 * inwards))).toEqual(expected);
        const counts = [0.23, 0.5, 0.81].flatMap((y) =>
          places.map((x) => namesAt(map, x, index + 1 + y * inwards).length),
        );
        expect(new Set(counts)).toEqual(new Set([1]));
      }
      const frame = frameOf(map, 640);
      for (const { name, at, target } of labelsOf(map, frame, phaseStyles(lines))) {
        const [x, y] = target ?? at;
        const mass = (0.45 * (x - frame.left)) / (frame.right - frame.left);
        const epsilon = 1 + ((rows.length - 1) * (frame.bottom - y)) / (frame.bottom - frame.top);
        expect(namesAt(map, mass, epsilon)).toEqual([name]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe('the look of a phase', () => {
  it('is the same in every sweep for a common name, and tells the classic five apart in grey', () => {
    const styles = phaseStyles(classicDiagram(MASSES, EPSILONS));
    expect(phaseStyles(stacked(['ring', 0.1, 'bcc'])).get('bcc')).toEqual(styles.get('bcc'));
    const greys = [...styles.values()]
      .map(({ fill }) => Buffer.from(fill.slice(1), 'hex'))
      .map(([red, green, blue]) => 0.299 * red + 0.587 * green + 0.114 * blue)
      .sort((a, b) => a - b);
    for (const [index, grey] of greys.slice(1).entries()) expect(grey - greys[index]).toBeGreaterThan(25);
  });

  it('differs between shapes of one morphology', () => {
    const styles = [...phaseStyles(stacked(['droplet', 0.1, '2 droplets', 0.2, 'bcc'])).values()];
    expect(new Set(styles.map(({ hatch }) => hatch)).size).toBe(3);
    expect(styles.map(({ tag }) => tag)).toEqual(['1', '2', 'bcc']);
  });
});

describe("a sweep's files", () => {
  const svgOf = (name, lines) => phaseMapSvg({ name, problem: PROBLEM, scope: sweepOf(lines) }, lines);

  it('have an SVG that names its regions, its axes and its symbols', () => {
    const svg = svgOf('', classicDiagram(MASSES, EPSILONS));
    const wanted = [...CLASSIC, 'G', 'm, the mass', 'ε, the interface width', 'solved boundary', 'not solved'];
    expect(textsIn(svg)).toEqual(expect.arrayContaining(wanted));
    for (const each of [svg, svgOf('', stacked([], []))]) expect(each).not.toMatch(/NaN|Infinity|undefined/);
  });

  it('keep names as text', () => {
    const name = '<b>"A" & B</b>';
    expect(textsIn(svgOf(`${name}\u0007`, stacked([name, 0.2, 'B'])))).toEqual(
      expect.arrayContaining([`${name} `, name]),
    );
    const lines = [
      lineOf(MASSES, { tau: -0.5 }, ['droplet, "phase" -1', 0.2, '=1+1']),
      lineOf(MASSES, { tau: -1e-7 }, ['A', 0.1, 'B'], false),
    ];
    expect(boundariesCsv(lines).split('\n')).toEqual([
      'tau,parameter,at,from,to,solved,energyDensity,placement,below,above',
      `-0.5,mass,0.2,"droplet, ""phase"" -1",'=1+1,true,0.25,solved,0.15,0.3`,
      '-1e-7,mass,0.1,A,B,false,,interpolated,0,0.15',
      '',
    ]);
  });
});

it.each([
  ['a gyroid', [90, 90, 90], { 211: 6, 220: 8, 321: 14, 400: 16 }, '√6 √8 √14 √16'],
  ['tubes', [120], { 10: 1, 11: 3, 20: 4, 21: 7 }, '1 √3 2 √7'],
  ['layers', [], { 1: 1, 3: 9 }, '1 3'],
  ['a rectangular lattice', [90], { 10: 1, 11: 2.3 }, ' '],
])('gives the rings of %s the series that they have', (_, angles, squares, series) => {
  const peaks = Object.entries(squares).map(([name, square]) => ({
    indices: [...name].map(Number),
    q: 0.7 * Math.sqrt(square),
  }));
  expect(
    ringsOf(peaks, { angles })
      .map(({ term }) => term)
      .join(' '),
  ).toBe(series);
});

it.each([
  ['P6_3/mmc: spheres', 'P6₃/mmc: spheres'],
  ['slab normal to [0 -1 1] #4', 'slab normal to [0\u00a0−1\u00a01] (variant\u00a04)'],
])('typesets the name %s', (name, typeset) => expect(typesetName(name)).toBe(typeset));

import { decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { shownBranches } from '../../dashboard/src/charts/shown-branches.ts';
import { isosurface } from '../../dashboard/src/fields/isosurface.ts';
import { gap } from '../../dashboard/src/text.ts';
import { reduce } from '../../services/functional/reduced.ts';
import { FUNCTIONALS } from '../../services/functional/registry.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { jsonOf } from '../../services/model/problem-json.ts';
import { DIVERGING } from '../../services/pictures/colours.ts';
import { HATCH_COLOURS, wallThickness } from '../../services/pictures/hatch.ts';
import { renderPng } from '../../services/pictures/png.ts';
import { placeOf } from '../../services/pictures/samples.ts';
import { quietestAxis, section } from '../../services/pictures/section.ts';
import { viewOf } from '../../services/pictures/view.ts';

const SIZE = 128;
const SIDE = 8;
const WALL = wallThickness(SIZE);
const [BLUE, WHITE, ORANGE] = [DIVERGING[0], DIVERGING[3], DIVERGING[6]].map((colour) => [...colour, 255]);

/** In a unit box, −1 on the lower half of one axis and +1 on the upper. */
function step(walls, axis = 0) {
  const stride = SIDE ** (walls.length - 1 - axis);
  const values = Float64Array.from({ length: SIDE ** walls.length }, (_, at) =>
    Math.floor(at / stride) % SIDE < SIDE / 2 ? -1 : 1,
  );
  return { shape: walls.map(() => SIDE), lengths: walls.map(() => 1), values, walls };
}

function draw(field) {
  const { width, height, data } = decode(renderPng(field, SIZE));
  const at = (x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];
  const isHatched = (x, y) => HATCH_COLOURS.some((colour) => String([...colour, 255]) === String(at(x, y)));
  return { width, height, data, at, isHatched };
}

const toDrawn = (problem, field, isDifference) => viewOf(problem, [field], { isDifference }).drawn(field);

describe.each(FUNCTIONALS)('a picture of $name', ({ name, example }) => {
  const { problem } = planCampaign({ ...example, functional: name, dim: 2, lengths: [example.lengths?.[0] ?? 1] });
  const { centre, half } = reduce(problem);
  const mapped = (map) => ({ ...step([false, false]), values: step([false, false]).values.map(map) });

  it('has its phases at the ends of the colour map', () => {
    const { at } = draw(
      toDrawn(
        jsonOf(problem),
        mapped((sign) => centre + half * sign),
      ),
    );
    expect([at(24, 64), at(88, 64)]).toEqual([BLUE, ORANGE]);
  });

  it('has no difference in the middle of the map, and one of half the gap at its end', () => {
    const { at } = draw(
      toDrawn(
        jsonOf(problem),
        mapped((sign) => (sign > 0 ? half : 0)),
        true,
      ),
    );
    expect([at(24, 64), at(88, 64)]).toEqual([WHITE, ORANGE]);
  });
});

describe('a heat map', () => {
  it.each([[[false, false]], [[true, false]], [[false, true]], [[true, true]]])(
    'hatches only the walls %j',
    (walls) => {
      const { width, height, isHatched } = draw(step(walls));
      expect([isHatched(0, 60), isHatched(width - 1, 60), isHatched(60, 0), isHatched(60, height - 1)]).toEqual(
        walls.flatMap((isWall) => [isWall, isWall]),
      );
      expect(Math.max(width, height)).toBe(SIZE);
      expect(width - 2 * WALL * walls[0]).toBe(height - 2 * WALL * walls[1]);
    },
  );

  it('wraps around a periodic axis, and not across a wall', () => {
    expect(draw(step([false, false])).at(SIZE - 1, 60)[2]).toBeGreaterThan(150);
    const { at } = draw(step([true, false]));
    expect([at(WALL, 60), at(SIZE - WALL - 1, 60)]).toEqual([BLUE, ORANGE]);
  });

  it('puts samples between walls at the centres of cells, so that a step is midway', () => {
    const { at } = draw(step([true, true], 1));
    const [above, below] = [at(60, SIZE / 2 - 1), at(60, SIZE / 2)];
    expect(above[0]).toBeGreaterThan(above[2]);
    expect(below[0]).toBeLessThan(below[2]);
    expect([-1, 0, SIDE - 1, SIDE].map((index) => placeOf(step([true]), 0, index))).toEqual([0, 1 / 16, 15 / 16, 1]);
  });
});

it('ends a curve level at its walls', () => {
  const { at, isHatched } = draw(step([true]));
  expect([isHatched(0, 5), isHatched(SIZE - 1, 5), draw(step([false])).isHatched(0, 5)]).toEqual([true, true, false]);
  expect(at(SIZE - WALL - 1, 20)).toEqual(at(90, 20));
});

describe('in 3D', () => {
  it('shades the floor only if it is a wall', () => {
    const floor = (walls) =>
      draw({ ...step(walls, 2), values: step(walls, 2).values.map((value, at) => (at % SIDE > 5 ? value : -1)) }).at(
        50,
        105,
      )[3];
    expect(floor([false, false, true])).toBeGreaterThan(0);
    expect(floor([true, true, false])).toBe(0);
  });

  it('has one interface between walls, which reaches them, and two around a periodic axis', () => {
    const surface = (walls) => isosurface(step(walls), { level: 0, sign: 1 }).getAttribute('position').array;
    const along = (points, axis) => [...new Set(points.filter((_, at) => at % 3 === axis))].sort();
    const walled = surface([true, true, false]);
    expect(along(walled, 0)).toEqual([0.5]);
    expect([along(walled, 1)[0], along(walled, 1).at(-1)]).toEqual([0, 1]);
    expect(along(surface([false, false, false]), 0)).toEqual([7 / 16, 15 / 16]);
  });

  it('keeps the walls of the axes that a section keeps', () => {
    expect([0, 2].map((axis) => section(step([false, false, true]), axis, 0).walls)).toEqual([
      [false, true],
      undefined,
    ]);
  });

  it('does not drop an axis that changes only at its far wall', () => {
    const field = step([false, false, true]);
    expect(quietestAxis({ ...field, values: field.values.map((_, at) => (at % SIDE === SIDE - 1 ? 1 : -1)) })).toBe(1);
  });
});

describe('energies of any sign', () => {
  it.each([
    [1.1, 1, '+10.00%'],
    [-0.9, -1, '+10.00%'],
    [0, -2, '+100%'],
    [0.25, 0, '+0.250'],
    [0, 0, 'lowest'],
  ])('put %d above %d as %s', (energy, lowest, text) => expect(gap(energy, lowest)).toBe(text));

  it.each([
    [[1, 1.2, 9], 2],
    [[-1, -0.8, 9], 2],
    [[0, 0.1], 2],
    [Array.from({ length: 500 }, (_, index) => -1 + index / 1e4), 8],
  ])('keep the low branches of diagram %#', (energies, kept) => {
    const branches = energies.map((energy, index) => ({ points: [{ at: 0, energy, stateId: `s-${index}` }] }));
    const shown = shownBranches({ branches, lowest: branches[0].points }, { showsHigh: false, isRelative: true });
    expect(shown).toHaveLength(kept);
    expect(shown[0].points[0].height).toBe(0);
  });
});

// A search for the lowest state that shares no start with the guesses: random fields, and hops from the best so far.
import { energyOn } from '../../services/energy/choose.ts';
import { GridEnergy } from '../../services/energy/grid-energy.ts';
import { sumOverAxes } from '../../services/field/indexing.ts';
import { resample } from '../../services/field/series.ts';
import { defaultGrid } from '../../services/functional/grid.ts';
import { defaultTolerance, energyFromReduced, reduce } from '../../services/functional/reduced.ts';
import { randomStart } from '../../services/landscape/descent/random-start.ts';
import { relax } from '../../services/landscape/descent/relax.ts';
import { fastSize } from '../../services/model/grid.ts';
import { Random } from '../../services/model/random.ts';

/** The field with a ball of it drawn again: as noise, or for phases that coarsen, as one phase. */
function hopped(problem, field, random) {
  const { wave, mass } = reduce(problem);
  const { shape, lengths, walls } = field;
  const radius = wave
    ? ((0.5 + 1.5 * random.uniform()) * 2 * Math.PI) / wave
    : (0.1 + 0.4 * random.uniform()) * Math.min(...lengths);
  const centre = shape.map(() => random.uniform());
  const squares = sumOverAxes(shape, (axis, index) => {
    const offset = index / shape[axis] - centre[axis];
    return (lengths[axis] * (walls?.[axis] ? offset : offset - Math.round(offset))) ** 2;
  });
  const noise = randomStart(problem, shape, random.bits32()).values;
  const inside = (at) => (wave ? noise[at] : -Math.sign(mass));
  return { ...field, values: field.values.map((value, at) => (squares[at] < radius ** 2 ? inside(at) : value)) };
}

/** Relaxes on a coarser grid, and then its `finished` lowest on the default one. It certifies nothing. */
export async function longSearch(problem, { starts = 200, chains = 4, hops = 75, finished = 6 } = {}) {
  const grid = defaultGrid(problem);
  const shape = grid.map((side) => (grid.length > 2 ? side : fastSize(0.66 * side)));
  const random = new Random(1, 'long search');
  const down = (field) =>
    relax(energyOn(problem, field, 'rough'), { tolerance: 3e-5, maxSteps: 300, isPreliminary: true });
  const lowest = (count, rests) =>
    rests
      .toSorted((a, b) => a.energy - b.energy)
      .filter(({ energy }, at, all) => at === 0 || energy > all[at - 1].energy * (1 + 1e-6))
      .slice(0, count);
  let best = [];
  for (let seed = 0; seed < starts; seed++)
    best = lowest(finished, [...best, await down(randomStart(problem, shape, seed))]);
  for (let here of best.slice(0, chains)) {
    for (let hop = 0; hop < hops; hop++) {
      const there = await down(hopped(problem, here.field, random));
      best = lowest(finished, [...best, there]);
      if (there.energy < here.energy) here = there;
    }
  }
  const limits = { tolerance: defaultTolerance(problem), maxSteps: 3000 };
  const rests = [];
  for (const { field } of best) rests.push(await relax(new GridEnergy(problem, resample(field, grid)), limits));
  const [{ energy, field }] = lowest(1, rests);
  return { energy: energyFromReduced(problem, energy), field };
}

import { expect, it, onTestFinished } from 'vitest';
import { states } from '../../db/schema.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { GridEnergy } from '../../services/energy/grid-energy.ts';
import { settle } from '../../services/landscape/descent/relax.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, finish } from '../support/catalog.ts';
import { fieldOf, problemOf, wave } from '../support/shapes.ts';

/** The 2 × 2 checkerboard saddle, moved by a share of the box. */
function checkerboard(shift) {
  const start = fieldOf([24, 24], (x, y) => 0.6 * wave(x + shift) * wave(y));
  return settle(new GridEnergy(problemOf(2, 0.1, 0), start), 1e-9).field;
}

it('names an imported checkerboard fairly, and still knows one that was stored as droplets', async () => {
  const database = await emptyDatabase();
  const coordinator = await Coordinator.start(database, new LocalQueue(1));
  onTestFinished(() => coordinator.close());
  const imported = async (field) =>
    (await finish(coordinator, (await coordinator.import(field, { epsilon: 0.1 })).id)).states;

  const [first] = await imported(checkerboard(0));
  expect(first).toMatchObject({
    name: '4 domains touching at corners',
    morphology: 'mixed',
    topology: { hasJunctions: true },
  });

  const [{ summary }] = await database.queries.select().from(states);
  const topology = { ...summary.topology, morphology: 'droplet', enclosed: -1, count: 2, hasJunctions: undefined };
  await database.queries.update(states).set({ summary: { ...summary, topology, signature: 'droplet|0,0:2|0,0:2|' } });
  await coordinator.scheduler.forgetStates();
  expect((await imported(checkerboard(0.013))).map(({ id }) => id)).toEqual([first.id]);
});

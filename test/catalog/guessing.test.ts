import { expect, it } from 'vitest';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { differenceNorms, meanOf, rangeOf } from '../../services/field/statistics.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, finish } from '../support/catalog.ts';

it('tops a metastable blend with the droplet that a guess found, and draws where that began', async () => {
  const catalog = await Coordinator.start(await emptyDatabase(), new LocalQueue(1));
  try {
    const blend = { functional: 'flory-huggins', kappa: 1, chi: 2.5, mass: 0.19, lengths: [64, 64] };
    const { runs, states } = await finish(catalog, (await catalog.launch({ ...blend, runs: 3, seed: 1 })).id);
    expect(states.map(({ morphology }) => morphology)).toEqual(['droplet', 'uniform']);
    expect(runs[2]).toMatchObject({ guess: { kind: 'nucleus', shape: 'ball' }, stateId: states[0].id });

    const [first, last] = await Promise.all(
      ['initial', 'refined'].map((stage) => catalog.views.runField(runs[2].id, stage, 32)),
    );
    expect(first.shape).toEqual([32, 32]);
    expect(meanOf(first.values)).toBeCloseTo(blend.mass, 3);
    expect(rangeOf(first.values).max).toBeGreaterThan(0.8);
    // The droplet gives some of its mass to the phase around it, and stays where it is.
    const { l2 } = differenceNorms(first.values, last.values);
    expect(l2).toBeGreaterThan(0.005);
    expect(l2).toBeLessThan(0.1);
  } finally {
    await catalog.close();
  }
});

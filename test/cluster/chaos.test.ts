import { expect, it } from 'vitest';
import { differences } from '../../bench/chaos/compare.ts';
import { planStorms, SERVICES } from '../../bench/chaos/plan.ts';
import { runChaos } from '../../bench/chaos/run.ts';

const SHORT = { seed: 496, faults: 12 };

it('plans the same faults from one seed, and others from another', () => {
  expect(planStorms(1, 1000).flat()).toHaveLength(1000);
  expect(planStorms(1, 1000)).toEqual(planStorms(1, 1000));
  expect(planStorms(2, 1000)).not.toEqual(planStorms(1, 1000));
});

it('gives the undisturbed catalog after overlapping faults in every part', async () => {
  const { storms, outcome, problems, logFolder } = await runChaos(SHORT);
  expect(problems, `The logs are in ${logFolder}`).toEqual([]);
  expect(new Set(storms.flatMap(({ faults }) => faults.map(({ target }) => target)))).toEqual(new Set(SERVICES));
  for (const { runsPending } of storms) expect(runsPending).toBeGreaterThan(0);
  expect(outcome.states.length).toBeGreaterThan(5);

  // The comparison must be able to fail.
  const spoilt = structuredClone(outcome);
  spoilt.states[0].hits++;
  spoilt.states[1].foundBy += '0';
  spoilt.runs[0].status = 'failed';
  const found = differences(spoilt, outcome).join('\n');
  for (const sign of ['hits of', 'founder is', 'run 0: status', 'failed runs']) expect(found).toContain(sign);
});

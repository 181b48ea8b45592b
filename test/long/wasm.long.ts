import { expect, it } from 'vitest';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { openEngine } from '../../services/ritz/engines/select.ts';
import { startingNetwork } from '../../services/ritz/network.ts';
import { Trainer } from '../../services/ritz/train.ts';
import { relativeError } from '../support/shapes.ts';

it('takes steps of paper-3d-full on wasm, as the native kernel does, in under a gigabyte', async () => {
  const training = { outerSteps: 1, innerSteps: 2, lbfgsSteps: 0 };
  const { problem, settings } = planCampaign({ preset: 'paper-3d-full', training });
  expect(settings.training.points).toBe(100_000);
  const energyOn = async (engine) => {
    const { network } = startingNetwork(problem, settings, 1);
    const { history } = await new Trainer(await openEngine(engine), network, problem, settings.training, 1).train();
    return history.at(-1).energy;
  };
  const error = relativeError(await energyOn('wasm'), await energyOn('native'));
  const megabytes = process.resourceUsage().maxRSS / 1e3;
  console.log({ error, megabytes });
  expect(error).toBeLessThan(1e-4);
  expect(megabytes).toBeLessThan(1000);
});

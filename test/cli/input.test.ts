import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCampaignFile } from '../../services/cli/campaign-file.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { PRESETS } from '../../services/input/presets.ts';
import { cli, scratchFolder } from '../support/processes.ts';

describe('a campaign', () => {
  it.each([
    [{ epsilon: 0 }, 'epsilon must be greater than 0, but is 0.'],
    [{ mass: -1 }, 'mass must be greater than -1'],
    [{ mass: '0:1.5:0.5' }, 'mass must be less than 1'],
    [{ mass: '0.5:0:0.1' }, 'FROM:TO:STEP'],
    [{ runs: '1,000' }, 'thousands or decimals'],
    [{ minRuns: 5 }, 'Give untilUnseen too'],
    [{ Dim: 3 }, 'dim is given twice'],
    [{ dim: 5 }, 'dim must be at most 4'],
    [{ runs: 2.5 }, 'runs must be a whole number'],
    [{ epsilom: 0.1 }, 'no setting "epsilom". Did you mean "epsilon"?'],
    [{ training: { learnRate: 1 } }, 'training has no setting "learnRate". Did you mean "learningRate"?'],
    [{ features: 'fourier' }, 'features.0.kind must be one of: separable'],
    [{ features: { kind: 'cartesian', maxFrequency: 60 } }, 'features.0.maxFrequency gives 7320'],
    [{ engine: 'nativ' }, 'Did you mean "native"?'],
    [{ preset: 'zo' }, 'Did you mean "zoo"?'],
    [{ lengths: [1, 1, 1] }, 'lengths has 3 sides, but dim is 2'],
    [{ lengths: [1, -1] }, 'lengths.1 must be at least'],
    [{ refine: { grid: 16 } }, 'refine.grid 16×16 is too coarse'],
    [{ epsilon: 1e-300 }, 'Raise epsilon'],
    [{ name: 'two\nlines' }, 'name must not contain line breaks'],
  ])('with %j is refused', (change, message) => {
    expect(() => planCampaign({ dim: 2, epsilon: 0.02, ...change })).toThrow(message);
  });

  it('overrides a preset key by key', () => {
    const { problem, settings } = planCampaign({ preset: 'paper-2d-full', mass: -0.5, network: { width: 20 } });
    expect(problem).toMatchObject({ dim: 2, epsilon: 0.01, mass: -0.5 });
    expect(settings.network).toMatchObject({ width: 20, blocks: 3 });
  });

  it.each(Object.keys(PRESETS))('from preset %s is valid', (preset) => {
    expect(planCampaign({ preset }).name).toBe(preset);
  });

  it.each(readdirSync('docs/examples').filter((name) => name.endsWith('.yaml')))('from example %s is valid', (name) => {
    expect(planCampaign(readCampaignFile(join('docs/examples', name))).scope.runsEach).toBeGreaterThan(0);
  });
});

describe('the command line', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'typo.yaml'), 'dim: 2\nepsilon: 0.02\nnetwork:\n  widht: 8\n');
  writeFileSync(join(cwd, 'broken.yaml'), 'dim: [2\n');

  it.each([
    ['explore --dim 2 --epsilon -0.01', /epsilon must be greater than 0/],
    ['explore --dim 2 --epsilon 0.01 --mass 1', /mass must be less than 1/],
    ['explore --dim 2 --epsilon abc', /epsilon must be a finite number, but is "abc"/],
    ['explore --dim 3 --epsilon 0.0005', /epsilon 0.0005 needs a grid.*GB.*Raise epsilon/],
    ['explore --dim 2', /epsilon is missing/],
    ['explore typo.yaml', /network has no setting "widht". Did you mean "width"/],
    ['explore broken.yaml', /broken.yaml.*line \d/s],
    ['explore absent.yaml', /absent.yaml/],
    ['explore --preset zoo --run 3', /Did you mean --runs/],
    ['explore --preset zoo --data typo.yaml', /--data: cannot use/],
    ['list --morphology round', /Allowed choices are uniform/],
    ['export s-1 --out field.doc', /--out.*\.npy/],
    ['status c-1', /no campaign "c-1"/],
  ])('refuses "%s" with status 2, before any work', async (words, message) => {
    const { code, stdout, stderr } = await cli(`${words} --json`, { cwd });
    expect(stderr).toMatch(message);
    expect(code).toBe(2);
    expect(JSON.parse(stdout).error.message).toMatch(message);
    expect(existsSync(join(cwd, '.ritzscape'))).toBe(false);
  });

  it('says how to get a native engine that is missing', async () => {
    const { code, stderr } = await cli('explore --preset zoo --engine native', {
      cwd,
      env: { RITZSCAPE_NATIVE: 'off' },
    });
    expect([code, stderr]).toEqual([1, expect.stringContaining('npm run build:native')]);
  });

  it('has help with examples', async () => {
    expect(await cli('explore --help')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('ritzscape explore --preset zoo'),
    });
  });
});

import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCampaignFile } from '../../services/cli/campaign-file.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { PRESETS } from '../../services/input/presets.ts';
import { jsonOf } from '../../services/model/problem-json.ts';
import { cli } from '../support/in-process.ts';
import { scratchFolder, startCli } from '../support/processes.ts';

describe('a campaign', () => {
  it.each([
    [{ epsilon: 0 }, 'epsilon must be greater than 0, but is 0.'],
    [{ mass: -1 }, 'mass must be greater than -1'],
    [{ mass: '0:1.5:0.5' }, 'mass must be less than 1'],
    [{ mass: '0.5:0:0.1' }, 'FROM:TO:STEP'],
    [{ mass: ['0:0.6:0.001', '-0.6:0:0.001', 'never read'] }, 'mass has more than 1000 values'],
    [{ runs: '1,000' }, 'thousands or decimals'],
    [{ minRuns: 5 }, 'Give untilUnseen too'],
    [{ Dim: 3 }, 'dim is given twice'],
    [{ dim: 9 }, 'dim must be at most 8'],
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

  const WELL = { functional: 'double-well', kappa: 2, rho: 5, phases: [0.3, 0.7], lengths: [200, 200] };
  const BLEND = { functional: 'flory-huggins', dim: 2, kappa: 4e-4, chi: 2.5 };

  it.each([
    [{ ...WELL, chi: 2 }, /chi is not a parameter of double-well.*set functional to flory-huggins/],
    [{ ...WELL, functional: undefined }, /not a parameter of ginzburg-landau.*set functional to double-well\./],
    [{ ...WELL, phases: undefined }, /phases is missing.*--preset double-well/],
    [{ ...WELL, phases: [0.3, 0.3] }, /phases are both 0.3/],
    [{ ...WELL, phases: 0.3 }, /phases.*two numbers/],
    [{ ...WELL, mass: 0 }, /mass must be greater than 0.3.*between 0.3 and 0.7/],
    [{ ...WELL, mass: '0.5:0.8:0.1' }, /mass must be less than 0.7/],
    [{ ...WELL, rho: [0, 5] }, /rho must be greater than 0/],
    [{ ...WELL, dim: 2, lengths: undefined }, /lengths is missing.*--lengths \d+/],
    [{ ...BLEND, chains: [1, 0] }, /chains.*greater than 0/],
    [{ ...BLEND, chi: 30 }, /too nearly pure.*Lower chi/],
    [{ ...BLEND, kapa: 1 }, /Did you mean "kappa"/],
    [{ functional: 'ohta-kawasaki', dim: 1, epsilon: 0.02, sigma: -1 }, /sigma must be at least 0/],
  ])('%j is refused', (input, message) => {
    expect(() => planCampaign(input)).toThrow(message);
  });

  it.each([
    [
      'functional: double-well\nkappa: 2\nrho: 5\nphases: [0.7, 0.3]\ndim: 2\nlengths: 200\nboundary: neumann',
      { ...WELL, dim: 2, mass: 0.5, boundary: ['no-flux', 'no-flux'] },
    ],
    [
      'functional: flory-huggins\ndim: 2\nkappa: 4e-4\nchi: 2.5\nboundary: [periodic, periodic]',
      { ...BLEND, chains: [1, 1], mass: 0.5, lengths: [1, 1] },
    ],
    [
      'preset: flory-huggins\nchi: 1.6\nchains: 2,1\nboundary: no-flux, periodic',
      { ...BLEND, chi: 1.6, chains: [2, 1], mass: 0.35, lengths: [1, 1], boundary: ['no-flux', 'periodic'] },
    ],
    [
      'functional: ohta-kawasaki\ndim: 1\nepsilon: 0.02\nsigma: [100, 50]',
      { functional: 'ohta-kawasaki', dim: 1, epsilon: 0.02, sigma: 50, mass: 0, lengths: [1] },
    ],
    [
      'functional: landau-brazovskii\nxi: 1\ntau: -0.4\ngamma: 0.5\nlengths: [12, 14]',
      { functional: 'landau-brazovskii', dim: 2, xi: 1, tau: -0.4, gamma: 0.5, mass: 0, lengths: [12, 14] },
    ],
  ])('in a file that says %j states its problem', (text, problem) => {
    const file = join(scratchFolder(), 'campaign.yaml');
    writeFileSync(file, text);
    expect(jsonOf(planCampaign(readCampaignFile(file)).problem)).toStrictEqual(problem);
  });

  it.each(['mass: &a [*a]', 'features: &a [*a]', 'training: &a { points: *a }'])(
    'in a file that says %j is refused',
    (text) => {
      const file = join(scratchFolder(), 'campaign.yaml');
      writeFileSync(file, `dim: 1\nepsilon: 0.1\n${text}`);
      expect(() => readCampaignFile(file)).toThrow(`${text.split(':')[0]} is nested more than 8 deep, or holds itself`);
    },
  );

  it('overrides a preset key by key', () => {
    const { problem, settings } = planCampaign({ preset: 'paper-2d-full', mass: -0.5, network: { width: 20 } });
    expect(jsonOf(problem)).toMatchObject({ dim: 2, epsilon: 0.01, mass: -0.5 });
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
    ['explore --dim 2 --epsilon 0.02 --sigma 100', /sigma is not a parameter.*set functional to ohta-kawasaki/],
    ['explore --dim 2 --functional flory-huggins --kappa 0.001', /chi is missing.*--preset flory-huggins/],
    ['explore --preset flory-huggins --mass -0.2', /mass must be greater than 0.*between 0 and 1/],
    ['explore --dim 2 --functional flory-hugins', /Did you mean "flory-huggins"/],
    ['explore --preset zoo --boundary no-flax', /Did you mean "no-flux"/],
    ['explore --preset zoo --boundry no-flux', /Did you mean --boundary/],
    ['explore --preset double-well --phases 0.1,0.3,0.7', /phases.*two numbers/],
    ['explore --preset zoo --boundary periodic,no-flux', /boundary has 2 entries, but dim is 3. Give one for each/],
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

  it('ends a real process with that status and those words', async () => {
    const words = 'explore --dim 2 --epsilon -0.01 --json';
    expect(await startCli(words, { cwd }).ended).toEqual({ ...(await cli(words, { cwd })), code: 2 });
  });

  it('says how to get a native engine that is missing', async () => {
    const { code, stderr } = await startCli('explore --preset zoo --engine native', {
      cwd,
      env: { RITZSCAPE_NATIVE: 'off' },
    }).ended;
    expect([code, stderr]).toEqual([1, expect.stringContaining('npm run build:native')]);
  });

  it('has help with examples', async () => {
    expect(await startCli('explore --help').ended).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('ritzscape explore --preset zoo'),
    });
  });
});

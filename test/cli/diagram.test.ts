import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { workFolder } from '../support/catalog.ts';
import { cli, cliJson } from '../support/in-process.ts';

const cwd = workFolder();
const read = (file) => readFileSync(join(cwd, file), 'utf8');

it("exports a sweep's diagram and its boundaries", async () => {
  const sweep = 'explore --dim 1 --epsilon 0.04 --mass 0,0.9 --runs 1 --method grid --seed 1';
  const { id } = (await cliJson(sweep, { cwd })).campaign;
  expect(await cliJson(`export ${id} --out map.svg`, { cwd })).toEqual({ file: 'map.svg', boundaries: 1, solved: 0 });
  expect(read('map.svg')).toContain('>uniform</text>');
  const { file } = await cliJson(`export ${id} --boundaries`, { cwd });
  expect(read(file)).toContain('\n0.04,mass,0.45,layer,uniform,false,,bracketed,0,0.9\n');
});

it.each([
  ['export --out all.svg', "give its campaign's id"],
  ['export c-0 --lowest 0 --out all.svg', 'a positive whole number'],
  ['export c-0 --boundaries --out all.svg', 'end all.svg with .csv'],
])('refuses "%s", with the remedy', async (words, remedy) => {
  expect(await cli(words, { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining(remedy) });
  expect(existsSync(join(cwd, 'all.svg'))).toBe(false);
});

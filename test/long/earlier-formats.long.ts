import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { recordOf } from '../catalog/releases/record.mjs';
import { WAYS } from '../catalog/releases/ways.ts';

// Between the releases: tables to 0003 and archive 2, then tables to 0005 and archive 3.
const COMMITS = ['e8afa49', '761e5f7'];

it.each(COMMITS.flatMap((commit) => Object.keys(WAYS).map((way) => [way, commit])))(
  'opens the %s of %s whole',
  async (way, commit) => {
    const fixtures = `test/catalog/releases/${commit}`;
    const { opened } = JSON.parse(readFileSync(`${fixtures}/record.json`, 'utf8'));
    const catalog = await WAYS[way](fixtures);
    const found = await recordOf(catalog).finally(() => catalog.close());
    expect(opened.states.length).toBeGreaterThan(5);
    for (const part of ['problems', 'campaigns', 'runs', 'states', 'campaignStates', 'histories', 'fields'])
      expect(found[part], part).toMatchObject(opened[part]);
  },
);

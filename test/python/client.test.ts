// Runs the Python client's own tests, and counts each as one of these.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packageRoot, packageVersion } from '../../services/model/package.ts';
import { scratchFolder, startProcess } from '../support/processes.ts';
import { pythonTool } from '../support/python-tools.mjs';

const client = join(packageRoot, 'clients/python');
const report = join(scratchFolder(), 'report.xml');
const { code, stdout } = await startProcess(
  pythonTool('pytest'),
  [client, '-p', 'no:cacheprovider', `--junitxml=${report}`],
  {
    env: { RITZSCAPE_BIN: join(packageRoot, 'deploy/setup/ritzscape.mjs') },
  },
).ended;
const cases = (existsSync(report) ? readFileSync(report, 'utf8') : '').split('<testcase ').slice(1);

it('runs to its end', () => expect([code <= 1, cases.length > 0], stdout).toEqual([true, true]));

it.each(cases.map((each) => [/ name="(.*?)"/.exec(each)[1], each]))('%s', (_, outcome) =>
  expect(outcome).not.toMatch(/<(failure|error|skipped)/),
);

it('has the descriptors of these protos, which "npm run python:descriptors" writes, and this version', async () => {
  const fresh = join(scratchFolder(), 'descriptors.binpb');
  const words = ['build', join(packageRoot, 'proto'), '--as-file-descriptor-set', '--exclude-source-info', '-o', fresh];
  await startProcess(join(packageRoot, 'node_modules/.bin/buf'), words).ended;
  expect(readFileSync(join(client, 'src/ritzscape/descriptors.binpb')).equals(readFileSync(fresh))).toBe(true);
  for (const file of ['pyproject.toml', 'src/ritzscape/__init__.py', '../../CITATION.cff'])
    expect(readFileSync(join(client, file), 'utf8')).toContain(`"${packageVersion}"`);
});

import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { exportsOf } from '../compare/build.mjs';
import { scratchFolder } from '../support/processes.ts';
import { flagsOf } from './released-client/flags.mjs';
import { serviceIn } from './released-client/grpc-client.mjs';
import { servedAnswers } from './released-client/served-answers.mjs';

// The release itself wrote these, through released-client/make.mjs.
const DESCRIPTORS = 'test/api/released-client/68c53eb/descriptors.binpb';
const released = JSON.parse(readFileSync('test/api/released-client/68c53eb/record.json', 'utf8'));
const service = serviceIn(DESCRIPTORS);
const TODAY = resolve('.');

/** Another processor rounds differently. */
function withinRounding(answer) {
  const near = (value) =>
    expect.toSatisfy((actual) => Math.abs(actual - value) <= 1e-9 + 1e-7 * Math.abs(value), `near ${value}`);
  return JSON.parse(JSON.stringify(answer), (_, value) => (typeof value === 'number' ? near(value) : value));
}

function missing(names, present) {
  return names.filter((name) => !present.includes(name));
}

function run(tool, words, cwd = TODAY) {
  const { status, stdout, stderr } = spawnSync(resolve('node_modules/.bin', tool), words, { cwd, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

describe("today's server, to a client of release 68c53eb", () => {
  let served: typeof released;
  beforeAll(async () => {
    served = await servedAnswers(TODAY, service, scratchFolder());
  });

  it.each(service.methods.map(({ name }) => name))('answers %s as the release did', (method) => {
    expect(served.grpc[method]).toMatchObject(withinRounding(released.grpc[method]));
  });

  it('refuses with the same status codes', () => {
    expect(served.statusCodes).toEqual(released.statusCodes);
  });

  it.each(Object.keys(released.http))('gives every key of %s', (route) => {
    expect(missing(released.http[route], served.http[route])).toEqual([]);
  });
});

describe('of release 68c53eb, the package keeps', () => {
  it('the protos, with no breaking change', () => {
    expect(run('buf', ['breaking', 'proto', '--against', DESCRIPTORS])).toEqual({ status: 0, output: '' });
  });

  it("the exported values, and the client's methods", async () => {
    const exported = await exportsOf(TODAY);
    expect(missing(released.values, Object.keys(exported))).toEqual([]);
    expect(released.methods.filter((name) => typeof exported.RitzscapeClient.prototype[name] !== 'function')).toEqual(
      [],
    );
  });

  it('the exported types', () => {
    const [folder, { exports }] = [scratchFolder(), JSON.parse(readFileSync('package.json', 'utf8'))];
    writeFileSync(join(folder, 'user.mts'), `import type { ${released.declared} } from '${resolve(exports['.'])}';`);
    const words = '--noEmit --skipLibCheck --module nodenext user.mts'.split(' ');
    expect(run('tsc', words, folder)).toEqual({ status: 0, output: '' });
  });

  it('the commands, and their flags and variables', () => {
    const today = flagsOf(TODAY, Object.keys(released.flags));
    for (const [command, flags] of Object.entries(released.flags))
      expect(missing(flags, today[command]), command).toEqual([]);
  });
});

// Has a built release write the fixtures of released-client.test.ts:
//   node test/api/released-client/make.mjs RELEASE_FOLDER test/api/released-client/COMMIT
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { exportsOf } from '../../compare/build.mjs';
import { commandsOf, flagsOf } from './flags.mjs';
import { serviceIn } from './grpc-client.mjs';
import { servedAnswers } from './served-answers.mjs';

if (process.argv.length !== 4) {
  console.error('Usage: make.mjs RELEASE_FOLDER OUT_FOLDER');
  process.exit(2);
}
const [release, out] = process.argv.slice(2).map((path) => resolve(path));

mkdirSync(out, { recursive: true });
const descriptors = join(out, 'descriptors.binpb');
const words = ['build', 'proto', '--exclude-source-info', '-o', descriptors];
execFileSync(join(release, 'node_modules/.bin/buf'), words, { cwd: release });

const exported = await exportsOf(release);
const declarations = readFileSync(join(release, 'dist/services/index.d.ts'), 'utf8');

const scratch = mkdtempSync(join(tmpdir(), 'ritzscape-'));
try {
  const record = {
    values: Object.keys(exported),
    declared: [...declarations.matchAll(/\{(.*?)\}/gs)].flatMap(([, names]) => names.match(/\b(?!type\b)\w+/g)),
    methods: Object.getOwnPropertyNames(exported.RitzscapeClient.prototype),
    flags: flagsOf(release, commandsOf(release)),
    ...(await servedAnswers(release, serviceIn(descriptors), scratch)),
  };
  writeFileSync(join(out, 'record.json'), `${JSON.stringify(record)}\n`);
} finally {
  rmSync(scratch, { recursive: true });
}

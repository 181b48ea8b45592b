// Makes a checkout ready to run, doing only what is missing or stale. It needs nothing installed.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isStale, root } from './stale.mjs';

function run(message, commandLine) {
  console.error(message);
  // Standard output is left to the command that follows, which may print JSON.
  const { status } = spawnSync(commandLine, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// As the last step of `npm install`, the dependencies are there but their record may not be yet.
const isInstalling = process.env.npm_lifecycle_event === 'prepare' && existsSync(join(root, 'node_modules/typescript'));
if (!isInstalling && isStale(join(root, 'node_modules/.package-lock.json'), ['package-lock.json'])) {
  run(
    'Installing dependencies…',
    'npm ci --global=false --dry-run=false --include=dev --ignore-scripts --no-audit --no-fund',
  );
}

const descriptors = join(root, 'dist/descriptors.binpb');
const sources = ['services', 'db', 'bench', 'test/support', 'proto', 'dashboard', 'deploy/setup'];
if (isStale(descriptors, [...sources, 'tsconfig.json', 'package-lock.json'])) {
  // The empty catalog takes a third of the build, and lies in dist/db.
  const isCatalogStale = isStale(descriptors, ['db', 'package-lock.json']);
  const stale = isCatalogStale ? [''] : readdirSync(join(root, 'dist')).filter((name) => name !== 'db');
  for (const name of stale) rmSync(join(root, 'dist', name), { recursive: true, force: true });
  run('Generating the gRPC code…', 'npx --no-install buf generate proto --template proto/buf.gen.yaml');
  run('Compiling TypeScript…', 'npx --no-install tsc');
  run('Bundling the command and its threads…', `"${process.execPath}" deploy/setup/bundle-entries.mjs`);
  chmodSync(join(root, 'dist/services/cli/main.js'), 0o755);
  if (isCatalogStale) run('Preparing an empty catalog…', `"${process.execPath}" deploy/setup/empty-catalog.mjs`);
  run('Bundling the dashboard…', 'npx --no-install vite build dashboard --logLevel warn');
  // Last, so that a build which stopped halfway is still stale.
  run(
    'Describing the gRPC API…',
    'npx --no-install buf build proto --as-file-descriptor-set -o dist/descriptors.binpb',
  );
}

// Campaigns and exports record it. A copy with no history has only the package's version.
const described = spawnSync('git', ['describe', '--always', '--dirty', '--exclude=*'], { cwd: root, encoding: 'utf8' });
writeFileSync(join(root, 'dist/services/commit.txt'), existsSync(join(root, '.git')) ? (described.stdout ?? '') : '');

// Without the kernels a checkout still works, on the portable path.
(await import('./kernels.mjs')).prepareKernels();

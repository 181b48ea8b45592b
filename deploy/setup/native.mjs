// Builds the C++ kernels if they are missing or stale. A failure leaves the portable path, and says so.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isStale, root } from './stale.mjs';

const folder = join(root, 'services/native');
const addon = join(folder, 'build/Release/ritzscape.node');
const prefix = dirname(dirname(process.execPath));

function build() {
  const bundled = join(prefix, 'lib/node_modules/npm/node_modules/node-gyp/bin/node-gyp.js');
  const script = [process.env.npm_config_node_gyp, bundled].find((path) => path && existsSync(path));
  const [command, ...words] = script ? [process.execPath, script] : ['node-gyp'];
  // Node's own headers spare a download, which cluster nodes often cannot make.
  const headers = existsSync(join(prefix, 'include/node/node_api.h')) ? [`--nodedir=${prefix}`] : [];
  return spawnSync(command, [...words, 'rebuild', '--jobs=max', ...headers], { cwd: folder, encoding: 'utf8' });
}

if (isStale(addon, ['services/native/src', 'services/native/binding.gyp'])) {
  console.error('Compiling the native kernels…');
  const { status, stderr, error } = build();
  if (status !== 0) {
    console.error(error?.message ?? stderr.split('\n').slice(0, 40).join('\n'));
    console.error('The native kernels did not build, so Ritzscape will use its slower portable path.');
    console.error('They need a C++17 compiler, make and python3. Then run: npm run build:native');
  }
}

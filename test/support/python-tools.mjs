// The environment that checks the Python client, from conda-forge. As a script, it runs one of its programs.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PACKAGES = [
  ...['python=3.12', 'grpcio', 'protobuf', 'numpy', 'pandas', 'xarray', 'matplotlib-base'],
  ...['pytest', 'ruff', 'mypy', 'types-protobuf', 'python-build', 'setuptools', 'pip', 'nbclient', 'ipykernel'],
];

/** The path of one of its programs. It is made on first use, unless RITZSCAPE_PYTHON_ENV names one that has the packages. */
export function pythonTool(name) {
  const digest = createHash('sha256').update(String(PACKAGES)).digest('hex').slice(0, 8);
  const folder = process.env.RITZSCAPE_PYTHON_ENV ?? join(homedir(), '.cache', `ritzscape-python-${digest}`);
  if (!process.env.RITZSCAPE_PYTHON_ENV && !existsSync(join(folder, 'complete'))) {
    console.error('Installing the Python tools…');
    rmSync(folder, { recursive: true, force: true });
    const words = ['create', '--quiet', '--yes', '--prefix', folder, '--override-channels', '--channel', 'conda-forge'];
    const { status, error } = spawnSync('micromamba', [...words, ...PACKAGES], { stdio: ['ignore', 2, 2] });
    if (status !== 0)
      throw new Error(
        `The Python client's checks need ${PACKAGES.join(', ')}, and micromamba ${error ? 'is not on the path' : 'could not install them'}. ` +
          'Install micromamba, or set RITZSCAPE_PYTHON_ENV to an environment that has them.',
      );
    writeFileSync(join(folder, 'complete'), '');
  }
  return join(folder, 'bin', name);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [name, ...words] = process.argv.slice(2);
  process.exitCode = spawnSync(pythonTool(name), words, { stdio: 'inherit' }).status ?? 1;
}

// The Python package as a user gets it: a wheel in a new environment, with the program from its npm tarball.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { packageRoot } from '../../services/model/package.ts';
import { scratchFolder } from '../support/processes.ts';
import { pythonTool } from '../support/python-tools.mjs';

const cwd = scratchFolder();
const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|RITZSCAPE_|PYTHON)/.test(name));
const env = { ...Object.fromEntries(inherited), PATH: [dirname(process.execPath), '/usr/bin', '/bin'].join(delimiter) };
const run = (file, ...words) => execFileSync(file, words, { cwd, env, encoding: 'utf8' });
const made = (ending) =>
  join(
    cwd,
    readdirSync(cwd).find((name) => name.endsWith(ending)),
  );
const python = join(cwd, 'environment/bin/python');

cpSync(join(packageRoot, 'clients/python'), join(cwd, 'source'), { recursive: true });
run(pythonTool('python'), '-m', 'build', '--wheel', '--no-isolation', '--outdir', cwd, 'source');
// The dependencies come from the tools' environment, so that no index is needed.
run(pythonTool('python'), '-m', 'venv', '--system-site-packages', 'environment');
run(python, '-m', 'pip', 'install', '--no-index', `${made('.whl')}[notebook]`);
run('npm', 'pack', '--ignore-scripts', '--silent', packageRoot);
writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
run('npm', 'install', '--no-audit', '--no-fund', made('.tgz'));

const withProgram = { ...env, PATH: join(cwd, 'node_modules/.bin') + delimiter + env.PATH };
const script = (text, given = withProgram) => spawnSync(python, ['-c', text], { cwd, env: given, encoding: 'utf8' });
const [, FIRST_EXAMPLE] = /```python\n(.*?)```/s.exec(readFileSync(join(packageRoot, 'docs/python.md'), 'utf8'));

it("runs the manual's script", () => {
  const more = '    campaign.best.plot()\n    print(ritzscape.__file__, campaign.best.to_numpy().shape)';
  const { status, stdout, stderr } = script(FIRST_EXAMPLE + more);
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/\/environment\/.*__init__.py \(\d+, \d+\)/);
});

it('says how to get the program', () => {
  const { stderr } = spawnSync(python, ['-c', FIRST_EXAMPLE], { cwd: scratchFolder(), env: { PATH: '' } });
  expect(String(stderr)).toMatch(/npm install.*RITZSCAPE_BIN/s);
});

it('runs the example notebook from top to bottom', () => {
  const { status, stdout, stderr } = script(
    `import json, nbclient, nbformat
book = nbformat.read(${JSON.stringify(join(packageRoot, 'docs/examples/tour.ipynb'))}, 4)
nbclient.NotebookClient(book).execute()
print(json.dumps([output for cell in book.cells for output in cell.get("outputs", [])]))`,
    {
      ...withProgram,
      PATH: dirname(python) + delimiter + withProgram.PATH,
    },
  );
  expect(status, stderr).toBe(0);
  for (const shown of ['<progress', '<img src', 'image/svg+xml', '0.00403', "('fold'", '"True"'])
    expect(stdout.includes(shown), shown).toBe(true);
});

it('carries a 128³ field to the catalog and back unchanged', () => {
  const { stdout, stderr } = script(`import numpy as np, ritzscape
x = np.arange(128) / 128
noise = 1e-9 * np.random.default_rng(1).normal(size=(128, 128, 128))
sent = np.tanh((0.25 - abs(x - 0.5)) / (2**0.5 * 0.03))[:, None, None] + noise
with ritzscape.open("large") as catalog:
    state = catalog.import_field(sent, 1, epsilon=0.03)
    print(state.morphology, state.run.to_numpy("initial").tobytes() == sent.tobytes())`);
  expect(stdout.trim(), stderr).toBe('lamellar True');
});

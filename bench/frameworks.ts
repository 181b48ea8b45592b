// The peers of the training step. Debian has no JAX and no PyTorch 2, so they need a Python of their own.
import { spawnSync } from 'node:child_process';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../test/support/processes.ts';

export interface Framework {
  name: string;
  script: string;
  /** Python that fails unless it is installed. */
  probe: string;
}

const FRAMEWORKS: Framework[] = [
  { name: 'JAX', script: 'jax_step.py', probe: 'import jax' },
  { name: 'PyTorch 2', script: 'torch_step.py', probe: 'from torch import compile' },
];

const USUAL_FOLDER = join(homedir(), '.cache/ritzscape-peers');

export const FRAMEWORK_PYTHON: string = process.env.BENCH_STEP_PYTHON ?? join(USUAL_FOLDER, 'bin/python');

/** Otherwise glibc gives every large array back to the system, and a peer spends much of its step on page faults. */
export const KEEP_MEMORY: string[] = ['MALLOC_MMAP_MAX_=0', `MALLOC_TRIM_THRESHOLD_=${2 ** 32}`];

function remedyFor(missing: readonly Framework[]): string {
  const names = missing.map(({ name }) => name).join(' and ');
  const create = `micromamba create -y -p ${USUAL_FOLDER} -c conda-forge jax "jaxlib=*=cpu*" pytorch-cpu`;
  return [
    `Left out: ${names}, which ${FRAMEWORK_PYTHON} cannot import. To install both peers:`,
    `  ${create}`,
    ...(findProgram('micromamba')
      ? []
      : ['micromamba is missing too. It is at https://mamba.readthedocs.io, and conda or mamba takes the same words.']),
    process.env.BENCH_STEP_PYTHON
      ? 'Then unset BENCH_STEP_PYTHON.'
      : 'Or set BENCH_STEP_PYTHON to a Python that has them, as after "pip install jax torch".',
  ].join('\n');
}

/** Says on stderr which are missing, and how to get them. */
export function installedFrameworks(): Framework[] {
  const missing = FRAMEWORKS.filter(({ probe }) => spawnSync(FRAMEWORK_PYTHON, ['-c', probe]).status !== 0);
  if (missing.length > 0) console.error(remedyFor(missing));
  return FRAMEWORKS.filter((framework) => !missing.includes(framework));
}

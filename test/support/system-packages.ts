// The benchmarks use this too, so it is typed.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from './processes.ts';

/** Debian's python3-* packages belong to its own interpreter. */
export const PYTHON: string = process.env.PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');

const imports = (module: string): boolean => spawnSync(PYTHON, ['-c', `import ${module}`]).status === 0;

/** Debian's name for each thing that the tests need, and how to tell that it is there. */
const NEEDED: Record<string, () => unknown> = {
  'nats-server': () => findProgram('nats-server'),
  postgresql: () => findProgram('initdb'),
  pgbouncer: () => findProgram('pgbouncer'),
  chromium: () => findProgram('chromium'),
  // Lighter for the dashboard's tests. Where there is no such package, they take the whole browser.
  'chromium-headless-shell': () => findProgram('chromium-headless-shell') ?? !existsSync('/etc/debian_version'),
  'fonts-dejavu-core': () => process.platform !== 'linux' || existsSync('/usr/share/fonts'),
  openssl: () => findProgram('openssl'),
  'protobuf-compiler': () => findProgram('protoc'),
  'libprotobuf-dev': () => existsSync(join(findProgram('protoc') ?? '/', '../../include/google/protobuf/struct.proto')),
  'python3-grpcio': () => imports('grpc'),
  'python3-protobuf': () => imports('google.protobuf'),
  'python3-vtk9': () => imports('vtkmodules.vtkIOXML'),
  'python3-numpy': () => imports('numpy'),
  'python3-scipy': () => imports('scipy.io'),
  'python3-h5py': () => imports('h5py'),
};

const findMissing = (): string[] => Object.keys(NEEDED).filter((name) => !NEEDED[name]());

function aptGet(...words: string[]): void {
  const command = [
    'env',
    'DEBIAN_FRONTEND=noninteractive',
    'apt-get',
    '-qq',
    '-o',
    'DPkg::Lock::Timeout=120',
    ...words,
  ];
  const [program, ...rest] = process.getuid?.() === 0 ? command : ['sudo', '-n', ...command];
  spawnSync(program, rest, { stdio: ['ignore', 'ignore', 'inherit'] });
}

/** Runs once before all tests. Nothing is skipped for want of a package. */
export function setup(): void {
  let missing = findMissing();
  if (missing.length > 0 && findProgram('apt-get')) {
    console.error(`Installing ${missing.join(' ')}…`);
    aptGet('update');
    aptGet('install', '--yes', '--no-install-recommends', ...missing);
    missing = findMissing();
  }
  if (missing.length > 0) {
    throw new Error(
      `The tests need these, or your system's packages of the same: sudo apt-get install ${missing.join(' ')}`,
    );
  }
}

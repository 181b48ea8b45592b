import { createRequire } from 'node:module';
import { basename, dirname } from 'node:path';
import type { GpuChoice } from '../../model/choices.ts';
import { UnavailableError } from '../../model/errors.ts';
import { packageRoot } from '../../model/package.ts';

const require = createRequire(import.meta.url);

const PACKAGES: Record<GpuChoice, string[]> = {
  webgpu: ['webgpu', '@tensorflow/tfjs-backend-webgpu'],
  cuda: ['@tensorflow/tfjs-node-gpu'],
};

function isInstalled(name: string): boolean {
  try {
    require.resolve(name);
    return true;
  } catch {
    return false;
  }
}

export function installAdvice(engine: GpuChoice): string {
  const ranges: Record<string, string> = require('ritzscape/package.json').peerDependencies;
  const packages = PACKAGES[engine].map((name) => `${name}@${ranges[name].replace('^', '')}`).join(' ');
  // In a checkout, npm skips an optional peer, even one asked for by name, unless it is given another kind.
  return basename(dirname(packageRoot)) === 'node_modules'
    ? `npm install ${packages} (add --global if Ritzscape was installed so)`
    : `npm install --no-save --save-dev --prefix ${packageRoot} ${packages}`;
}

/** Throws, with the remedy, unless the engine's optional packages are there. It loads none of them. */
export function checkInstalled(engine: GpuChoice): void {
  if (PACKAGES[engine].every(isInstalled)) return;
  throw new UnavailableError(`The ${engine} engine is not installed. To install it: ${installAdvice(engine)}`);
}

import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isWritable } from '../../dist/services/native/build.js';
import { obtainAddon } from '../../dist/services/native/obtain.js';
import { usualPlaces } from '../../dist/services/native/places.js';

/** Builds the C++ kernels if they are missing or stale, even after a failure. Says why if it cannot, and returns false. */
export function prepareKernels() {
  const places = usualPlaces();
  const [packaged] = places.folders;
  // A tarball takes every binary in the package's folder, and none from the cache.
  const isOwn = isWritable(packaged);
  try {
    obtainAddon(isOwn ? { ...places, folders: [packaged] } : places, { retriesFailure: true });
    for (const name of isOwn ? readdirSync(packaged) : []) {
      if (name.startsWith(places.platform) && !name.includes(places.digest))
        rmSync(join(packaged, name), { recursive: true, force: true });
    }
    return true;
  } catch (error) {
    console.error(`The native kernel is not available. ${error.message}`);
    return false;
  }
}

import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, finish } from '../support/catalog.ts';

/** Runs `work` on an empty catalog, with functions that launch or import and then wait for the end. */
export async function withCatalog(threads, work) {
  const catalog = await Coordinator.start(await emptyDatabase(), new LocalQueue(threads));
  const explore = async (input) => finish(catalog, (await catalog.launch(input)).id);
  const identify = async (field, options) =>
    (await finish(catalog, (await catalog.import(field, options)).id)).states[0];
  try {
    return await work({ catalog, explore, identify });
  } finally {
    await catalog.close();
  }
}

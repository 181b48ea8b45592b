import { cleanUp } from './processes.ts';
import { startPostgres } from './servers.ts';

/** One server for the whole run. A test that stops it or changes its settings starts its own. */
export async function setup({ provide }) {
  const { port } = await startPostgres('-c', 'max_connections=500', '-c', 'fsync=off');
  provide('postgresPort', port);
  return cleanUp;
}

import { readFileSync } from 'node:fs';
import { withServer } from '../../compare/build.mjs';
import { readingAnswers, statusCodes, writingAnswers } from './grpc-answers.mjs';
import { connect } from './grpc-client.mjs';
import { httpKeys } from './http-keys.mjs';

const ARCHIVE = new URL('../../catalog/releases/68c53eb/archive.gz', import.meta.url);

async function idsIn(call) {
  const { campaigns } = await call('ListCampaigns');
  const { problemId } = campaigns.find(({ name }) => name === 'nucleus');
  const [{ transitions }] = await call('GetTransitions', { problemId });
  const { saddleId, ends } = transitions[0];
  const [stable, metastable] = ends;
  const byName = Object.fromEntries(campaigns.map(({ name, id }) => [name, id]));
  return { campaigns: byName, problemId, saddleId, stable, metastable };
}

/** What a build answers over gRPC and HTTP, once the release's archive is restored into the empty folder `cwd`. */
export function servedAnswers(build, service, cwd) {
  return withServer(build, cwd, async (addresses) => {
    const { call, close } = connect(service, addresses.grpc);
    try {
      const RestoreCatalog = await call('RestoreCatalog', [{ data: readFileSync(ARCHIVE, 'base64') }]);
      const ids = await idsIn(call);
      const http = await httpKeys(addresses.http, ids);
      const grpc = { RestoreCatalog, ...(await readingAnswers(call, ids)), ...(await writingAnswers(call, ids)) };
      return { grpc, statusCodes: await statusCodes(call), http };
    } finally {
      close();
    }
  });
}

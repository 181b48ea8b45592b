import { type CampaignInput, collect, RitzscapeClient, type State } from '../services/index.ts';
import { scratchFolder, startProcess } from '../test/support/processes.ts';
import { type Build, THIS_BUILD } from './builds.ts';
import { cpuSeconds } from './rig.ts';
import { onCores, secondsOf } from './support.ts';

const SAME_ENERGY = 1e-4;

/**
 * An embedded coordinator with its workers, its matching and its database all held to `cores` cores.
 * Like the peer's imports, its start is not timed: one small campaign goes first.
 */
export async function withServer<Result>(
  cores: number,
  work: (client: RitzscapeClient, pid: number) => Promise<Result>,
  build: Build = THIS_BUILD,
): Promise<Result> {
  const serve = `serve --json --grpc-port 0 --http-port 0 --threads ${cores}`.split(' ');
  const [command, ...words] = [...onCores(cores), process.execPath, build.cli, ...serve, '--data', scratchFolder()];
  const server = startProcess(command, words);
  const client = new RitzscapeClient({ address: (await server.printed(/"grpc":"(.*?)"/))[1] });
  try {
    await explore(client, { dim: 2, epsilon: 0.02, runs: 48, seed: 0 });
    return await work(client, server.pid);
  } finally {
    client.close();
    await server.stop();
  }
}

/** Seconds until the campaign ends, or has found all that is `wanted`. It leaves the catalog empty. */
export async function explore(client: RitzscapeClient, input: CampaignInput, wanted?: number[]): Promise<number> {
  let id = '';
  let missing = wanted;
  const seconds = await secondsOf(async () => {
    ({ id } = await client.launch(input));
    for await (const { newStates } of client.watch(id)) {
      missing = missing?.filter(
        (energy) => !newStates.some((state) => Math.abs(state.energy / energy - 1) < SAME_ENERGY),
      );
      if (missing?.length === 0) return;
    }
  });
  await client.cancel(id);
  await client.delete(id);
  return missing?.length ? Number.POSITIVE_INFINITY : seconds;
}

export interface TimedCampaign {
  states: State[];
  minimizers: number;
  seconds: number;
  /** The whole server's. */
  cpuSeconds: number;
}

/** On one core. Each campaign has a new server, so that none gains from the code that V8 compiled for another. */
export function timedCampaign(input: CampaignInput, build?: Build): Promise<TimedCampaign> {
  const work = async (client: RitzscapeClient, pid: number): Promise<TimedCampaign> => {
    let id = '';
    const cpuBefore = cpuSeconds(pid);
    const seconds = await secondsOf(async () => {
      ({ id } = await client.launch(input));
      for await (const _ of client.watch(id));
    });
    const times = { seconds, cpuSeconds: cpuSeconds(pid) - cpuBefore };
    const { status } = await client.campaign(id);
    const states = await collect((page) => client.states({ ...page, campaignId: id }));
    if (status !== 'completed' || states.length === 0)
      throw new Error(`The campaign is ${status}, with ${states.length} states.`);
    return { states, minimizers: states.filter(({ stability }) => stability === 'minimizer').length, ...times };
  };
  return withServer(1, work, build);
}

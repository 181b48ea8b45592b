import { readFileSync } from 'node:fs';
import type { State } from '../services/model/catalog.ts';
import { cli, cliJson, scratchFolder, startCli } from '../test/support/processes.ts';
import { startNats, startPostgres, startServer } from '../test/support/servers.ts';
import { inTurn, median, rounded, secondsOf } from './support.ts';

/** From Linux's /proc. VmHWM is the peak resident size, and VmRSS the present one. */
export function megabytesOf(pid: number, key: 'VmHWM' | 'VmRSS'): number {
  return Number(new RegExp(`${key}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1.024e-3;
}

const ROUNDS = 11;

/** A command that fails is quick, and must not be timed. */
function secondsFor(words: string, cwd?: string): Promise<number> {
  return secondsOf(async () => {
    const { code, stderr } = await cli(words, { cwd });
    if (code !== 0) throw new Error(`ritzscape ${words} failed:\n${stderr}`);
  });
}

/** Each round has a new folder, and --help goes before each command, so that both meet the same load. */
export async function benchStartUp(): Promise<object[]> {
  const rounds = await inTurn(ROUNDS, async () => {
    const folder = scratchFolder();
    const timesHelp = async (words: string): Promise<number> => {
      const help = await secondsFor('--help');
      return (await secondsFor(words, folder)) / help;
    };
    return {
      'list with no folder': await timesHelp('list'),
      'A 4-run 1D campaign in a new folder': await timesHelp('explore --dim 1 --epsilon 0.04 --mass 0.6 --runs 4'),
      'list on that folder, with no server': await timesHelp('list'),
    };
  });
  return (Object.keys(rounds[0]) as (keyof (typeof rounds)[0])[]).map((name) => ({
    measure: `${name}, as a multiple of --help`,
    value: rounded(median(rounds.map((round) => round[name]))),
  }));
}

/** A worker's peak memory on a 128³ run that varies along every axis, and how soon commands answer. */
export async function benchFootprint(): Promise<object[]> {
  const startUp = await benchStartUp();
  const [nats, postgres] = [await startNats(), await startPostgres()];
  const { grpc } = await startServer(['--database-url', await postgres.newDatabase(), '--nats-url', nats.url]);
  const worker = startCli(`worker --threads 1 --nats-url ${nats.url}`);
  const hasFullState = async (seed: number): Promise<boolean> => {
    const { states } = await cliJson<{ states: State[] }>(
      `explore --preset paper-3d --runs 1 --seed ${seed} --server ${grpc}`,
    );
    return states.some(({ morphology }) => morphology === 'bicontinuous');
  };
  for (let seed = 1; !(await hasFullState(seed)); seed++);
  const timeOf = async (words: string): Promise<number> =>
    rounded(median(await inTurn(ROUNDS, () => secondsFor(words))));
  return [
    {
      measure: "A worker's peak MB, through a 128³ Schwarz P run and its stability check",
      value: Math.round(megabytesOf(worker.pid, 'VmHWM')),
    },
    { measure: 'Seconds for --help', value: await timeOf('--help') },
    { measure: 'Seconds for list, on a running server', value: await timeOf(`list --server ${grpc}`) },
    ...startUp,
  ];
}

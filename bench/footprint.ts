import { readFileSync } from 'node:fs';
import type { State } from '../services/model/catalog.ts';
import { cli, cliJson, startCli } from '../test/support/processes.ts';
import { startNats, startPostgres, startServer } from '../test/support/servers.ts';
import { inTurn, median, rounded, secondsOf } from './support.ts';

/** From Linux's /proc. VmHWM is the peak resident size, and VmRSS the present one. */
export function megabytesOf(pid: number, key: 'VmHWM' | 'VmRSS'): number {
  return Number(new RegExp(`${key}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1.024e-3;
}

/** A worker's peak memory on a 128³ run that varies along every axis, and how soon two commands answer. */
export async function benchFootprint(): Promise<object[]> {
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
    rounded(median(await inTurn(11, () => secondsOf(() => cli(words)))));
  return [
    {
      measure: "A worker's peak MB, through a 128³ Schwarz P run and its stability check",
      value: Math.round(megabytesOf(worker.pid, 'VmHWM')),
    },
    { measure: 'Seconds for --help', value: await timeOf('--help') },
    { measure: 'Seconds for list, on a running server', value: await timeOf(`list --server ${grpc}`) },
  ];
}

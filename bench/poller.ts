// Another user, in a process of its own. It keeps asking cheap questions, and answers a message with its longest wait.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { RitzscapeClient } from '../services/index.ts';

export interface Wait {
  seconds: number;
  /** The most that the coordinator's event loop computed during one wait. Other load on the machine changes it little. */
  cpuSeconds: number;
}

const [grpc, http, pid] = process.argv.slice(2);
const client = new RitzscapeClient({ address: grpc });
const questions = [
  (): Promise<unknown> => client.campaigns({ pageSize: 5 }),
  async (): Promise<unknown> => {
    const response = await fetch(new URL('/api/v1/problems', http));
    if (!response.ok) throw new Error(`The dashboard answered ${response.status}.`);
    return response.json();
  },
];
let longest: Wait = { seconds: 0, cpuSeconds: 0 };

for (const ask of questions) await ask();
process.on('disconnect', () => process.exit());
process.on('message', async () => {
  // Whatever holds the coordinator up now belongs to the work that has just ended.
  await Promise.all(questions.map(timed));
  process.send?.(longest);
  longest = { seconds: 0, cpuSeconds: 0 };
});
process.send?.(longest);

function cpuSeconds(): number {
  return Number.parseInt(readFileSync(`/proc/${pid}/schedstat`, 'utf8'), 10) / 1e9;
}

async function timed(ask: () => Promise<unknown>): Promise<void> {
  const [started, cpuBefore] = [performance.now(), cpuSeconds()];
  await ask();
  longest = {
    seconds: Math.max(longest.seconds, (performance.now() - started) / 1000),
    cpuSeconds: Math.max(longest.cpuSeconds, cpuSeconds() - cpuBefore),
  };
}

await Promise.all(
  questions.map(async (ask) => {
    for (; ; await sleep(50)) await timed(ask);
  }),
);

// Another user, in a process of its own. It keeps asking cheap questions, and answers a message with its longest wait.
import { setTimeout as sleep } from 'node:timers/promises';
import { RitzscapeClient } from '../services/index.ts';

const [grpc, http] = process.argv.slice(2);
const client = new RitzscapeClient({ address: grpc });
const questions = [
  (): Promise<unknown> => client.campaigns({ pageSize: 5 }),
  async (): Promise<unknown> => {
    const response = await fetch(new URL('/api/v1/problems', http));
    if (!response.ok) throw new Error(`The dashboard answered ${response.status}.`);
    return response.json();
  },
];
let longestMs = 0;

for (const ask of questions) await ask();
process.on('disconnect', () => process.exit());
process.on('message', async () => {
  // Whatever holds the coordinator up now belongs to the work that has just ended.
  await Promise.all(questions.map(timed));
  process.send?.(longestMs);
  longestMs = 0;
});
process.send?.(0);

async function timed(ask: () => Promise<unknown>): Promise<void> {
  const started = performance.now();
  await ask();
  longestMs = Math.max(longestMs, performance.now() - started);
}

await Promise.all(
  questions.map(async (ask) => {
    for (; ; await sleep(50)) await timed(ask);
  }),
);

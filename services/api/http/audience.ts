import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';

/** An open page asks for the pulse within the first of these, and has all that it wants after the second. */
const [PULSE_MS, QUIET_MS, MOST_MS] = [2500, 600, 10_000];

/** Knows whether a page is open, so that a command which is about to exit can let it see the end. */
export class Audience {
  private pulseAt = Number.NEGATIVE_INFINITY;
  private answeredAt = 0;
  private answering = 0;

  listen(app: FastifyInstance, pulseRoute: string): void {
    app.addHook('onRequest', async ({ routeOptions }, reply) => {
      if (routeOptions.url === pulseRoute) this.pulseAt = performance.now();
      else {
        this.answering++;
        reply.raw.once('close', () => {
          [this.answering, this.answeredAt] = [this.answering - 1, performance.now()];
        });
      }
    });
  }

  /** At once, if no page is open. */
  async caughtUp(signal: AbortSignal): Promise<void> {
    const askedAt = performance.now();
    const since = (time: number): number => performance.now() - time;
    const waitWhile = async (isWaiting: () => boolean): Promise<void> => {
      while (isWaiting() && !signal.aborted && since(askedAt) < MOST_MS) await sleep(50);
    };
    await waitWhile(() => this.pulseAt < askedAt && since(this.pulseAt) < PULSE_MS);
    const seenAt = this.pulseAt;
    await waitWhile(
      () => seenAt >= askedAt && (this.answering > 0 || since(Math.max(seenAt, this.answeredAt)) < QUIET_MS),
    );
  }
}

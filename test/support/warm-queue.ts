import { LocalQueue } from '../../services/queue/local.ts';
import { until } from './processes.ts';

/** For each number of threads, the queues whose threads are free. They outlast a test file, and so this module. */
globalThis.freeLenders ??= {};

/** A local queue on threads that an earlier one has left, since new threads take seconds to load and get up to speed. */
export class WarmQueue extends LocalQueue {
  #threads;
  #lender;

  constructor(threads) {
    super(threads);
    this.#threads = threads;
    freeLenders[threads] ??= [];
  }

  open() {
    this.#lender ??= freeLenders[this.#threads].pop() ?? new LocalQueue(this.#threads);
    return this.#lender.open();
  }

  workers() {
    return this.#lender?.workers() ?? [];
  }

  async close() {
    await super.close();
    const lender = this.#lender;
    if (!lender) return;
    this.#lender = undefined;
    (await lender.open()).executor.events.removeAllListeners();
    await until(() => lender.workers().every(({ running }) => running.length === 0), 'the aborted jobs to end');
    freeLenders[this.#threads].push(lender);
  }
}

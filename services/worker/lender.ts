/** Lends each of its items to one user at a time, in the order of asking. */
export class Lender<Item> {
  private readonly free: Item[];
  private readonly waiting = new Set<(item: Item) => void>();

  constructor(items: readonly Item[]) {
    this.free = [...items];
  }

  /** `signal` ends the wait. Once `use` has begun, heeding it is up to `use`. */
  async lend<Result>(signal: AbortSignal, use: (item: Item) => Promise<Result>): Promise<Result> {
    const item = await this.take(signal);
    try {
      signal.throwIfAborted();
      return await use(item);
    } finally {
      const [next] = this.waiting;
      if (next) next(item);
      else this.free.push(item);
    }
  }

  private async take(signal: AbortSignal): Promise<Item> {
    signal.throwIfAborted();
    if (this.free.length > 0) return this.free.splice(0, 1)[0];
    return new Promise((resolve, reject) => {
      const receive = (item: Item): void => {
        this.waiting.delete(receive);
        signal.removeEventListener('abort', giveUp);
        resolve(item);
      };
      const giveUp = (): void => {
        this.waiting.delete(receive);
        reject(signal.reason);
      };
      this.waiting.add(receive);
      signal.addEventListener('abort', giveUp, { once: true });
    });
  }
}

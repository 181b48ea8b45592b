/** Work under one key never overlaps, and goes in the order in which it was asked for. */
export class OneAtATime {
  private readonly latest = new Map<string, Promise<unknown>>();

  async run<Result>(work: () => Promise<Result>, key: string = ''): Promise<Result> {
    const result = (this.latest.get(key) ?? Promise.resolve()).then(work, work);
    this.latest.set(key, result);
    try {
      return await result;
    } finally {
      if (this.latest.get(key) === result) this.latest.delete(key);
    }
  }
}

/** Work that must never overlap itself. Any number of requests made while it runs cause one more run. */
export class Chore {
  private latest: Promise<void> = Promise.resolve();
  private isQueued = false;

  /** `work` must not reject. */
  constructor(private readonly work: () => Promise<void>) {}

  request(): void {
    if (this.isQueued) return;
    this.isQueued = true;
    this.latest = this.latest.then(() => {
      this.isQueued = false;
      return this.work();
    });
  }

  /** Resolves when every request made so far has been served. */
  current(): Promise<void> {
    return this.latest;
  }
}

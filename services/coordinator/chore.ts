/** Work that must never overlap itself. Any number of requests made while it runs cause one more run. */
export class Chore {
  private running?: Promise<void>;
  private isWanted = false;

  /** `work` must not reject. */
  constructor(private readonly work: () => Promise<void>) {}

  request(): void {
    this.isWanted = true;
    this.running ??= this.loop();
  }

  async idle(): Promise<void> {
    await this.running;
  }

  private async loop(): Promise<void> {
    await null;
    while (this.isWanted) {
      this.isWanted = false;
      await this.work();
    }
    this.running = undefined;
  }
}

import { Chore } from './chore.ts';

interface Request<Input, Output> {
  input: Input;
  resolve(output: Output): void;
  reject(error: unknown): void;
}

/** Serves together the requests that arrive while it is busy. One that comes when it is idle does not wait. */
export class Batcher<Input, Output> {
  private readonly waiting: Request<Input, Output>[] = [];
  private readonly serving = new Chore(() => this.serve(this.waiting.splice(0)));

  /** `work` gives an output for each input, or fails and changes nothing. */
  constructor(private readonly work: (inputs: Input[]) => Promise<Output[]>) {}

  request(input: Input): Promise<Output> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ input, resolve, reject });
      this.serving.request();
    });
  }

  private async serve(batch: Request<Input, Output>[]): Promise<void> {
    try {
      const outputs = await this.work(batch.map(({ input }) => input));
      for (const [at, { resolve }] of batch.entries()) resolve(outputs[at]);
    } catch (error) {
      // Each tries again alone, so that one bad input fails no other.
      if (batch.length > 1) await Promise.all(batch.map((request) => this.serve([request])));
      else batch[0].reject(error);
    }
  }
}

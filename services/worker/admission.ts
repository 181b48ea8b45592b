interface Applicant {
  bytes: number;
  enter: () => void;
}

/** Lets jobs in while there are slots and memory for them, in the order of asking, so a large one is never starved. */
export class Admission {
  private readonly waiting = new Set<Applicant>();
  private readonly inside = new Set<Applicant>();

  constructor(
    private readonly slots: number,
    private readonly memoryBytes: number,
  ) {}

  /** `signal` ends the wait. Once `use` has begun, heeding it is up to `use`. */
  async admit<Result>(bytes: number, signal: AbortSignal, use: () => Promise<Result>): Promise<Result> {
    signal.throwIfAborted();
    const applicant: Applicant = { bytes, enter: (): void => {} };
    try {
      await new Promise<void>((resolve) => {
        applicant.enter = resolve;
        signal.addEventListener('abort', applicant.enter);
        this.waiting.add(applicant);
        this.letIn();
      });
      signal.throwIfAborted();
      return await use();
    } finally {
      signal.removeEventListener('abort', applicant.enter);
      this.waiting.delete(applicant);
      this.inside.delete(applicant);
      this.letIn();
    }
  }

  /** Whether a job of this size would be let in at once. */
  hasRoomFor(bytes: number): boolean {
    return this.waiting.size === 0 && this.fits(bytes);
  }

  private letIn(): void {
    for (const applicant of this.waiting) {
      if (!this.fits(applicant.bytes)) return;
      this.waiting.delete(applicant);
      this.inside.add(applicant);
      applicant.enter();
    }
  }

  /** Alone, any job may try: refusing one that is too large is up to the caller, and waiting would not help it. */
  private fits(bytes: number): boolean {
    if (this.inside.size >= this.slots) return false;
    const taken = [...this.inside].reduce((sum, each) => sum + each.bytes, 0);
    return this.inside.size === 0 || taken + bytes <= this.memoryBytes;
  }
}

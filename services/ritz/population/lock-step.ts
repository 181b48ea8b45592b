interface Waiter<Answer> {
  resolve(answer: Answer): void;
  reject(error: unknown): void;
}

/** Runs the tasks side by side. Whenever all that are left have asked, one call of `round` answers them. */
export async function inLockStep<Answer>(
  tasks: ((ask: () => Promise<Answer>) => Promise<void>)[],
  round: () => Promise<Answer>,
): Promise<void> {
  const waiting: Waiter<Answer>[] = [];
  let left = tasks.length;
  const answerIfAllAsked = (): void => {
    if (waiting.length === 0 || waiting.length < left) return;
    const answer = round();
    for (const { resolve, reject } of waiting.splice(0)) answer.then(resolve, reject);
  };
  const ask = (): Promise<Answer> =>
    new Promise((resolve, reject) => {
      waiting.push({ resolve, reject });
      answerIfAllAsked();
    });
  const leave = (): void => {
    left--;
    answerIfAllAsked();
  };
  // Every task must have ended before the caller frees what the rounds use.
  const outcomes = await Promise.allSettled(tasks.map((task) => task(ask).finally(leave)));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}

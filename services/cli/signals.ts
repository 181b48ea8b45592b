/** A signal that aborts on Ctrl-C or SIGTERM. npm forwards a terminal's Ctrl-C, so one press can arrive twice. */
export function interruption(onSecond: () => void = () => process.exit(1)): AbortSignal {
  const controller = new AbortController();
  let firstAt = Number.POSITIVE_INFINITY;
  const onSignal = (): void => {
    if (performance.now() - firstAt > 500) onSecond();
    firstAt = Math.min(firstAt, performance.now());
    controller.abort();
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  return controller.signal;
}

/** Round values that span `low` to `high` in about `steps` steps. */
export function roundTicks(low: number, high: number, steps: number): number[] {
  const rough = (high - low || Math.abs(high) / 10 || 1) / steps;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= rough) ?? 10);
  const first = Math.floor(low / step - 1e-9);
  const last = Math.max(first + 1, Math.ceil(high / step + 1e-9));
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}

/** Values such as 0.02, 0.05 and 0.1 that span `low` to `high`, both positive. */
export function logarithmicTicks(low: number, high: number): number[] {
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, index) => 10 ** (first + index));
  const ticks = powers.flatMap((power) => [1, 2, 3, 5].map((digit) => digit * power));
  return ticks.slice(
    ticks.findLastIndex((tick) => tick <= low),
    ticks.findIndex((tick) => tick >= high) + 1,
  );
}

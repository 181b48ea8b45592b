/** Round values that span `low` to `high` in about `steps` steps. */
export function roundTicks(low: number, high: number, steps: number): number[] {
  const rough = (high - low || Math.abs(high) / 10 || 1) / steps;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= rough) ?? 10);
  const first = Math.floor(low / step - 1e-9);
  const last = Math.max(first + 1, Math.ceil(high / step + 1e-9));
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}

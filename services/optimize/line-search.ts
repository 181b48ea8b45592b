export interface LinePoint {
  step: number;
  value: number;
  slope: number;
}

const SUFFICIENT_DECREASE = 1e-4;
const SUFFICIENT_FLATTENING = 0.9;
const MAX_TRIALS = 20;

/** The minimum of the cubic through two points, kept well inside them. */
function between(low: LinePoint, high: LinePoint): number {
  const width = high.step - low.step;
  const bend = low.slope + high.slope - (3 * (high.value - low.value)) / width;
  const root = Math.sqrt(bend * bend - low.slope * high.slope);
  const share = 1 - (high.slope + root - bend) / (high.slope - low.slope + 2 * root);
  return low.step + width * (Number.isFinite(share) ? Math.min(0.9, Math.max(0.05, share)) : 0.1);
}

/**
 * Looks for a step that meets the weak Wolfe conditions. Where the change in value is below
 * `roundoff`, the slope alone decides, as in Hager and Zhang's approximate conditions.
 * The point returned is always the last one probed.
 */
export async function searchLine(
  start: LinePoint,
  firstStep: number,
  roundoff: number,
  probe: (step: number) => Promise<LinePoint>,
  longest: number = Number.POSITIVE_INFINITY,
): Promise<LinePoint | undefined> {
  let low = start;
  let high: LinePoint | undefined;
  let step = Math.min(firstStep, longest);
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const point = await probe(step);
    const change = point.value - start.value;
    const hasFallen =
      Math.abs(change) < roundoff
        ? point.slope <= -SUFFICIENT_FLATTENING * start.slope
        : change <= SUFFICIENT_DECREASE * step * start.slope;
    if (!hasFallen) high = point;
    else if (point.slope >= SUFFICIENT_FLATTENING * start.slope || step === longest) return point;
    else low = point;
    step = high ? between(low, high) : Math.min(3 * step, longest);
  }
  return low === start ? undefined : probe(low.step);
}

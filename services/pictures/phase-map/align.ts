import { type Interval, overlap } from './lines.ts';

/** Cuts each interval that faces several of its own name, midway between those, so that each has a partner. */
export function splitFacing(line: readonly Interval[], facing: readonly Interval[]): Interval[] {
  return line.flatMap((interval) => {
    const partners = facing.filter((each) => each.name === interval.name && overlap(each, interval) > 0);
    const cuts = partners.slice(1).map((partner, index) => (partners[index].to + partner.from) / 2);
    return [interval.from, ...cuts].map((from, index) => ({ ...interval, from, to: cuts[index] ?? interval.to }));
  });
}

/**
 * The places of the intervals that go on from one line to the other: a common subsequence of their names. A pair counts
 * for 1, and for more the more it overlaps, so that of two phases with one name the nearer is taken.
 */
export function align(lower: readonly Interval[], upper: readonly Interval[]): [number, number][] {
  const all = [...lower, ...upper];
  const span = Math.max(...all.map(({ to }) => to)) - Math.min(...all.map(({ from }) => from)) || 1;
  const best = Array.from({ length: lower.length + 1 }, () => new Float64Array(upper.length + 1));
  const paired = (i: number, j: number): number =>
    lower[i].name === upper[j].name ? best[i + 1][j + 1] + 1 + (0.9 * overlap(lower[i], upper[j])) / span : -1;
  for (let i = lower.length - 1; i >= 0; i--) {
    for (let j = upper.length - 1; j >= 0; j--) best[i][j] = Math.max(paired(i, j), best[i + 1][j], best[i][j + 1]);
  }
  const pairs: [number, number][] = [];
  for (let [i, j] = [0, 0]; i < lower.length && j < upper.length; ) {
    if (best[i][j] === paired(i, j)) pairs.push([i++, j++]);
    else if (best[i][j] === best[i + 1][j]) i++;
    else j++;
  }
  return pairs;
}

// The middle lines of one phase of a periodic plane, by the parallel thinning of Guo and Hall (1989).
import { neighbours } from '../../field/indexing.ts';

/** For each of the eight directions in turn around a sample, starting along an axis, the offset of every sample's neighbour. */
export type Ring = Int32Array[];

export interface Skeleton {
  /** For each of its samples, those that it is joined to. */
  links: Map<number, number[]>;
  /** For each of its samples, how many layers were peeled from beside it: about half the phase's width there. */
  depths: number[];
}

export function ringOf(shape: readonly number[]): Ring {
  const sides = [neighbours(shape, 1, 1), neighbours(shape, 0, 1), neighbours(shape, 1, -1), neighbours(shape, 0, -1)];
  return sides.flatMap((side, place) => [side, side.map((at) => sides[(place + 1) % 4][at])]);
}

/** Whether a sample with these neighbours can go without cutting a line or shortening one. The turns peel opposite sides. */
function canPeel(bits: number, turn: number): boolean {
  const has = (direction: number): boolean => ((bits >> ((direction + 4 * turn) % 8)) & 1) === 1;
  const sidesWhere = (test: (side: number) => boolean): number => [0, 2, 4, 6].filter(test).length;
  const groups = sidesWhere((side) => !has(side) && (has(side + 1) || has(side + 2)));
  const pairs = Math.min(...[1, 7].map((step) => sidesWhere((side) => has(side) || has(side + step))));
  return groups === 1 && pairs >= 2 && pairs <= 3 && !(has(6) && (has(4) || has(5) || !has(7)));
}

const CAN_PEEL = [0, 1].map((turn) => Uint8Array.from({ length: 256 }, (_, bits) => Number(canPeel(bits, turn))));

/** Thins `inside` in place. Returns, for each sample, the last round in which a neighbour went. */
function thin(inside: Uint8Array, ring: Ring): Uint16Array {
  const rounds = new Uint16Array(inside.length);
  const left: number[] = [];
  for (let at = 0; at < inside.length; at++) if (inside[at]) left.push(at);
  for (let turn = 0, idleTurns = 0, count = left.length; idleTurns < 2; turn++) {
    const peeled: number[] = [];
    let kept = 0;
    for (let place = 0; place < count; place++) {
      const at = left[place];
      let bits = 0;
      for (let direction = 0; direction < 8; direction++) bits |= inside[ring[direction][at]] << direction;
      if (CAN_PEEL[turn % 2][bits]) peeled.push(at);
      else left[kept++] = at;
    }
    for (const at of peeled) {
      inside[at] = 0;
      for (let side = 0; side < 8; side += 2) rounds[ring[side][at]] = (turn >> 1) + 1;
    }
    [count, idleTurns] = [kept, peeled.length > 0 ? 0 : idleTurns + 1];
  }
  return rounds;
}

/** Neighbours are joined unless that would close a loop around no hole, so a line's samples have two links each. */
function linksOf(inside: Uint8Array, ring: Ring): Skeleton['links'] {
  const links = new Map<number, number[]>();
  for (let at = 0; at < inside.length; at++) if (inside[at]) links.set(at, []);
  for (const [at, own] of links) {
    const has = (direction: number): boolean => inside[ring[direction][at]] === 1;
    const isJoined = [
      has(0) && !(has(1) && has(2)),
      has(1) && !has(0) && !has(2),
      has(2),
      has(3) && !has(2) && !has(4),
    ];
    for (const direction of [0, 1, 2, 3].filter((each) => isJoined[each])) {
      own.push(ring[direction][at]);
      links.get(ring[direction][at])?.push(at);
    }
  }
  return links;
}

/** The samples from an end to the next one that has other than two links, or undefined if there are more than `most`. */
function branchFrom(links: Skeleton['links'], end: number, most: number): number[] | undefined {
  const branch = [end];
  for (let onward = links.get(end) ?? []; onward.length === 1; ) {
    if (branch.push(onward[0]) > most) return undefined;
    onward = (links.get(onward[0]) ?? []).filter((at) => at !== branch.at(-2));
  }
  return branch;
}

/** Removes the short branches that bends and bulges sprout. A short line that is joined to nothing becomes a point. */
function prune(links: Skeleton['links'], shortest: number): void {
  const lengthFrom = (end: number): number => branchFrom(links, end, shortest)?.length ?? shortest + 1;
  const ends = [...links.keys()].filter((at) => links.get(at)?.length === 1);
  // Once the shorter prong of a fork has gone, the other is the end of a long line.
  for (const end of ends.sort((a, b) => lengthFrom(a) - lengthFrom(b))) {
    const branch = links.get(end)?.length === 1 && branchFrom(links, end, shortest);
    if (!branch) continue;
    const root = branch[branch.length - 1];
    const rest = (links.get(root) ?? []).filter((at) => at !== branch.at(-2));
    for (const at of branch) links.delete(at);
    links.set(rest.length > 0 ? root : branch[branch.length >> 1], rest);
  }
}

/** `shortest` is in samples. */
export function skeletonOf(values: Float64Array, sign: number, ring: Ring, shortest: number): Skeleton {
  const inside = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) inside[at] = Number(sign * values[at] > 0);
  const rounds = thin(inside, ring);
  const links = linksOf(inside, ring);
  prune(links, shortest);
  return { links, depths: Array.from(links.keys(), (at) => rounds[at]) };
}

import { createHash } from 'node:crypto';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';

function digest(seed: number, label: string | number): Buffer {
  return createHash('sha256').update(`${seed}/${label}`).digest();
}

export function runSeed(campaignSeed: number, runIndex: number): number {
  return digest(campaignSeed, runIndex).readUIntBE(0, 6);
}

/** One stream for each purpose, so that drawing more in one place moves nothing in another. */
export class Random {
  private readonly generator: RandomGenerator;

  constructor(seed: number, purpose: string) {
    const bytes = digest(seed, purpose);
    this.generator = xoroshiro128plusFromState([0, 4, 8, 12].map((at) => bytes.readInt32BE(at)));
  }

  uniform(): number {
    return uniformFloat64(this.generator);
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  bits32(): number {
    return this.generator.next() >>> 0;
  }

  weighted<Item extends { weight: number }>(items: readonly Item[]): Item {
    let rest = this.uniform() * items.reduce((total, item) => total + item.weight, 0);
    for (const item of items) {
      rest -= item.weight;
      if (rest < 0) return item;
    }
    return items[items.length - 1];
  }
}

import { Random } from '../../services/model/random.ts';

export const WORKERS = ['worker 1', 'worker 2'] as const;
export const SERVICES = [...WORKERS, 'coordinator', 'NATS', 'Postgres'] as const;
export type ServiceName = (typeof SERVICES)[number];

/** How often each kind is drawn. A severed connection takes a deadline to notice, so it is rare. */
const WEIGHTS = { kill: 20, terminate: 8, freeze: 27, reset: 22, drop: 22, sever: 1 } as const;
export type Kind = keyof typeof WEIGHTS;
export const KINDS = Object.keys(WEIGHTS) as Kind[];

const MAX_STORM = 15;
const MAX_GAP_MS = 300;
const MAX_USUAL_MS = 1500;
/** A few faults outlast the job's deadline, and fewer the connections'. */
const LONG_FAULTS = [
  { chance: 0.005, ms: 12_000 },
  { chance: 0.03, ms: 3500 },
];

export interface Fault {
  kind: Kind;
  /** A cut takes all of this one's links. */
  target: ServiceName;
  /** From the start of its storm. */
  atMs: number;
  lastsMs: number;
}

function drawFrom<Item>(random: Random, items: readonly Item[]): Item {
  return items[Math.floor(random.uniform() * items.length)];
}

function planStorm(random: Random, size: number): Fault[] {
  const kinds = KINDS.flatMap((kind) => Array<Kind>(WEIGHTS[kind]).fill(kind));
  const ends = (kind: Kind): boolean => kind === 'kill' || kind === 'terminate';
  const storm: Fault[] = [];
  for (let atMs = 0; storm.length < size; ) {
    const [kind, target, luck] = [drawFrom(random, kinds), drawFrom(random, SERVICES), random.uniform()];
    // A second death would only catch it loading its code.
    if (ends(kind) && storm.some((other) => other.target === target && ends(other.kind))) continue;
    const lastsMs = LONG_FAULTS.find(({ chance }) => luck < chance)?.ms ?? MAX_USUAL_MS * random.uniform() ** 2;
    storm.push({ kind, target, atMs, lastsMs: Math.ceil(lastsMs) });
    atMs += Math.round(MAX_GAP_MS * random.uniform());
  }
  return storm;
}

/** Storms of faults that overlap. The seed fixes the faults and their times, but not what each one catches. */
export function planStorms(seed: number, faults: number): Fault[][] {
  const random = new Random(seed, 'chaos');
  const storms: Fault[][] = [];
  for (let left = faults; left > 0; ) {
    const size = Math.min(left, 1 + Math.floor(MAX_STORM * random.uniform()));
    storms.push(planStorm(random, size));
    left -= size;
  }
  return storms;
}

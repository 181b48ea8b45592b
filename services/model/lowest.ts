// The top row, and how far it can be trusted. These names are part of the API: add to them, never rename.
import type { Origin } from './start.ts';

/** Why a lower state is likely: a saddle point lies below it, one start alone found it, or it was found late. */
export type Doubt = 'saddle' | 'once' | 'falling';

/** The lowest stable state that the whole catalog holds of one problem. */
export interface Lowest {
  problemId: string;
  /** These three are absent while the problem has no stable state. */
  stateId?: string;
  name?: string;
  energy?: number;
  /** The runs that reached it, in any campaign. Campaigns that repeat each other count once. */
  hits: number;
  reachedBy: { origin: Origin; hits: number }[];
  /** The hops from it that found nothing lower. They are not among these hits. */
  idleHops: number;
  /** How many other stable states have the same energy. Their hits are among these. Absent if none has. */
  ties?: number;
  doubt?: Doubt;
  /** Set if there is a doubt, or hops have been idle: the command that looks further in the campaign asked about. */
  remedy?: 'deepen' | 'extend';
}

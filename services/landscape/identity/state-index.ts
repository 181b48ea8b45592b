import { outdoes } from '../../functional/rigour.ts';
import type { Problem } from '../../model/problem.ts';
import { parseRevisionName } from '../../model/revision.ts';
import type { Bookmark, KnownState } from '../../model/trail.ts';
import { energyUncertainty, type MatchRule, matchRule } from './match.ts';

/** So few newer states are quicker to walk than to look up. */
const FEW = 8;

export type Candidate = MatchRule & { id: string; isSaddle: boolean };

/** Only what matching reads, since every worker holds a copy. */
export function knownStateOf(
  id: string,
  summary: KnownState['summary'],
  certificate: KnownState['certificate'],
): KnownState {
  const { energy, residual, gridError, signature, energyError, grid, asked, relaxed } = summary;
  const { morphology, area, hasJunctions } = summary.topology;
  const { stability, noise, softModes, eigenvalues } = certificate;
  const softest = eigenvalues.toSorted((a, b) => Math.abs(a) - Math.abs(b)).slice(0, 1);
  return {
    id,
    summary: {
      energy,
      residual,
      gridError,
      signature,
      energyError,
      grid,
      asked,
      relaxed,
      topology: { morphology, area, hasJunctions },
    },
    certificate: { stability, noise, softModes, eigenvalues: softest },
  };
}

/** One problem's states, in order of discovery, and by energy. A new revision goes at the end, and retires the old. */
export class StateIndex {
  readonly states: KnownState[] = [];
  /** By state id, the place of its latest revision. */
  private readonly places = new Map<string, number>();
  private readonly byEnergy: number[] = [];
  private mostUncertainty = 0;

  constructor(readonly problem: Problem) {}

  add(state: KnownState): void {
    this.byEnergy.splice(this.firstFrom(state.summary.energy), 0, this.states.length);
    this.places.set(parseRevisionName(state.id).stateId, this.states.push(state) - 1);
    this.mostUncertainty = Math.max(this.mostUncertainty, energyUncertainty(this.problem, state.summary));
  }

  has(stateId: string): boolean {
    return this.places.has(stateId);
  }

  /** Nothing if that revision has been retired. */
  get(name: string): KnownState | undefined {
    const state = this.states[this.places.get(parseRevisionName(name).stateId) ?? -1];
    return state?.id === name ? state : undefined;
  }

  bookmark(): Bookmark {
    return { count: this.states.length, lastId: this.states.at(-1)?.id };
  }

  /** How many of the states the bookmark covers. If any of them has been deleted since, it covers none. */
  covered({ count, lastId }: Bookmark): number {
    return this.states[count - 1]?.id === lastId && lastId !== undefined ? count : 0;
  }

  /**
   * The states from place `from` on that the energies do not rule out, oldest first. Those that the landing outdoes are
   * left out, so that it is certified as in a catalog without them.
   */
  candidates(summary: KnownState['summary'], from: number = 0): Candidate[] {
    return this.near(summary, from, false);
  }

  /** Those that `candidates` leaves out. */
  outdoneBy(summary: KnownState['summary']): Candidate[] {
    return this.near(summary, 0, true);
  }

  private near(summary: KnownState['summary'], from: number, isOutdone: boolean): Candidate[] {
    const { states, byEnergy, problem } = this;
    let near: KnownState[];
    if (states.length - from <= FEW) near = states.slice(from);
    else {
      const reach = 1.001 * (energyUncertainty(problem, summary) + this.mostUncertainty) + Number.MIN_VALUE;
      near = byEnergy
        .slice(this.firstFrom(summary.energy - reach), this.firstFrom(summary.energy + reach))
        .filter((place) => place >= from)
        .sort((a, b) => a - b)
        .map((place) => states[place]);
    }
    return near.flatMap((state) => {
      const rule = matchRule(problem, summary, state);
      if (!rule || !this.get(state.id) || outdoes(problem, summary, state.summary) !== isOutdone) return [];
      return [{ ...rule, id: state.id, isSaddle: state.certificate.stability === 'saddle' }];
    });
  }

  private firstFrom(energy: number): number {
    let [low, high] = [0, this.byEnergy.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.states[this.byEnergy[middle]].summary.energy < energy) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

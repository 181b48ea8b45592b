import type { Problem } from '../../model/problem.ts';
import type { Bookmark, KnownState } from '../../model/trail.ts';
import { energyUncertainty, type MatchRule, matchRule } from './match.ts';

/** So few newer states are quicker to walk than to look up. */
const FEW = 8;

export type Candidate = MatchRule & { id: string; isSaddle: boolean };

/** Only what `matchRule` reads, since every worker holds a copy. */
export function knownStateOf(
  id: string,
  summary: KnownState['summary'],
  certificate: KnownState['certificate'],
): KnownState {
  const { energy, residual, gridError, signature, energyError } = summary;
  const { area, hasJunctions } = summary.topology;
  const { stability, noise, softModes, eigenvalues } = certificate;
  const softest = eigenvalues.toSorted((a, b) => Math.abs(a) - Math.abs(b)).slice(0, 1);
  return {
    id,
    summary: { energy, residual, gridError, signature, energyError, topology: { area, hasJunctions } },
    certificate: { stability, noise, softModes, eigenvalues: softest },
  };
}

/** One problem's states, in order of discovery, and by energy. */
export class StateIndex {
  readonly states: KnownState[] = [];
  private readonly places = new Map<string, number>();
  private readonly byEnergy: number[] = [];
  private mostUncertainty = 0;

  constructor(readonly problem: Problem) {}

  add(state: KnownState): void {
    this.byEnergy.splice(this.firstFrom(state.summary.energy), 0, this.states.length);
    this.places.set(state.id, this.states.push(state) - 1);
    this.mostUncertainty = Math.max(this.mostUncertainty, energyUncertainty(this.problem, state.summary));
  }

  get(id: string): KnownState | undefined {
    return this.states[this.places.get(id) ?? -1];
  }

  bookmark(): Bookmark {
    return { count: this.states.length, lastId: this.states.at(-1)?.id };
  }

  /** How many of the states the bookmark covers. If any of them has been deleted since, it covers none. */
  covered({ count, lastId }: Bookmark): number {
    return this.states[count - 1]?.id === lastId && lastId !== undefined ? count : 0;
  }

  /** The states from place `from` on that the energies do not rule out, oldest first. */
  candidates(summary: KnownState['summary'], from: number = 0): Candidate[] {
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
      return rule ? [{ ...rule, id: state.id, isSaddle: state.certificate.stability === 'saddle' }] : [];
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

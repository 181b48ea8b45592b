import type { State } from '../model/catalog.ts';
import { plural } from '../model/describe.ts';
import { collect } from '../wire/pages.ts';
import type { Catalog } from '../wire/service.ts';
import { hasShape, type PaperState, type Search, toleranceIn } from './paper.ts';

export interface Sighting extends Pick<PaperState, 'label' | 'paperEnergy' | 'referenceEnergy'> {
  found: boolean;
  /** Random starts spent on its problem. */
  runs: number;
  energy?: number;
  relativeError?: number;
  withinTolerance: boolean;
  state?: State;
}

/** Runs random starts, a batch at a time, until every state has appeared or the budget is spent. */
export async function search(
  catalog: Catalog,
  { input, states, batch, budget }: Search,
  seed: number,
  note: (text: string) => void,
): Promise<Sighting[]> {
  const { id } = await catalog.launch({
    ...input,
    name: `reproduce ${input.preset}`,
    runs: batch,
    seed,
    starts: 'random',
  });
  for (let runs = batch; ; runs += batch) {
    for await (const { campaign, newStates } of catalog.watch(id)) {
      for (const { name } of newStates.filter(({ foundBy }) => Number(foundBy.split('-').at(-1)) >= runs - batch))
        note(`  ${input.dim}D: found ${name}`);
      if (campaign.status === 'cancelled') throw new Error(`Campaign ${id} was cancelled.`);
    }
    const reached = await collect((page) => catalog.states({ ...page, campaignId: id }));
    const sightings = states.map((wanted): Sighting => {
      const { label, paperEnergy, referenceEnergy } = wanted;
      const state = reached.find(({ topology }) => hasShape(topology, wanted));
      const relativeError = state && Math.abs(state.energy / referenceEnergy - 1);
      const withinTolerance = relativeError !== undefined && relativeError <= toleranceIn(input.dim);
      return {
        label,
        found: state !== undefined,
        runs,
        paperEnergy,
        referenceEnergy,
        energy: state?.energy,
        relativeError,
        withinTolerance,
        state,
      };
    });
    const missing = sightings.filter(({ found }) => !found);
    if (missing.length === 0 || runs + batch > budget) return sightings;
    note(
      `  ${input.dim}D: ${plural(runs, 'start')}, still looking for ${missing.map(({ label }) => label).join('; ')}`,
    );
    await catalog.extend(id, { runs: batch });
  }
}

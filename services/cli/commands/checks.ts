import type { Comparison } from '../../model/catalog.ts';
import { describeStability } from '../../model/describe.ts';
import { type CatalogOptions, withCatalog } from '../connect.ts';
import { details, report } from '../format.ts';

function distances({ l2, lInfinity, relativeEnergy }: Omit<Comparison, 'alignment'>): Record<string, string> {
  return {
    'L2 distance': l2.toPrecision(4),
    'L∞ distance': lInfinity.toPrecision(4),
    'Relative energy difference': relativeEnergy.toExponential(2),
  };
}

export function compare(firstId: string, secondId: string, options: CatalogOptions): Promise<void> {
  return withCatalog(options, async (catalog) => {
    const comparison = await catalog.compare(firstId, secondId);
    report(options, comparison, () => details(distances(comparison)));
  });
}

export function verify(id: string, options: CatalogOptions): Promise<void> {
  return withCatalog(options, async (catalog) => {
    const state = await catalog.state(id);
    console.error(`Perturbing ${state.name} (${describeStability(state)}), and stepping the Cahn–Hilliard equation…`);
    const result = await catalog.verify(id);
    const { cameBack, agrees, steps, timeStep } = result;
    const expected = agrees
      ? `as a ${state.stability === 'marginal' ? 'marginal state may' : `${state.stability} should`}`
      : `though it is listed as a ${state.stability}`;
    report(options, { ...result, state }, () =>
      details({
        Outcome: `It ${cameBack ? 'came back' : 'left'}, ${expected}.`,
        ...distances(result),
        'Final energy': `${result.energy.toPrecision(8)}, or ${result.finiteDifferenceEnergy.toPrecision(8)} by finite differences`,
        Steps: `${steps}, each of ${timeStep.toPrecision(3)}`,
      }),
    );
  });
}

import { describeStability, plural } from '../../model/describe.ts';
import type { Sighting } from '../../reproduce/search.ts';
import type { NetworkResult } from '../../reproduce/trial.ts';
import type { Column } from '../format.ts';

export const SIGHTING_COLUMNS: Column<Sighting>[] = [
  ['STATE', ({ label }) => label],
  ['PAPER', ({ paperEnergy }) => paperEnergy, 'right'],
  ['OURS', ({ energy }) => energy?.toPrecision(10), 'right'],
  ['REFERENCE', ({ referenceEnergy }) => referenceEnergy.toPrecision(10), 'right'],
  [
    'ERROR',
    ({ relativeError, withinTolerance }) =>
      relativeError?.toExponential(0).concat(withinTolerance ? '' : ' (too large)'),
    'right',
  ],
  [
    'WE FIND',
    ({ state, runs }) =>
      state ? `${state.name}; ${describeStability(state)}` : `DID NOT APPEAR in ${plural(runs, 'start')}`,
  ],
];

export const NETWORK_COLUMNS: Column<NetworkResult>[] = [
  ['STATE', ({ label }) => label],
  ['PAPER', ({ paperEnergy }) => paperEnergy, 'right'],
  ['NETWORK', ({ energy }) => energy?.toPrecision(6) ?? 'NO SEED REACHED IT', 'right'],
  ['ERROR', ({ relativeError }) => relativeError?.toExponential(1), 'right'],
  ['L2', ({ l2 }) => l2?.toFixed(4), 'right'],
  ['PAPER L2', ({ paperL2 }) => paperL2, 'right'],
  ['L∞', ({ lInfinity }) => lInfinity?.toFixed(4), 'right'],
  ['PAPER L∞', ({ paperLInfinity }) => paperLInfinity, 'right'],
  ['ADAM STEPS', ({ adamSteps }) => adamSteps, 'right'],
  ['POINTS', ({ points }) => points, 'right'],
  ['SECONDS', ({ seconds }) => seconds?.toFixed(0), 'right'],
];

export const SIGHTINGS_TITLE = "The paper's states, from random starts and refined on the grid";
export const NETWORKS_TITLE = "The paper's network of 6 × 100, before any refinement";

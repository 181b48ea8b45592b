import { describeProblem } from '../../functional/describe.ts';
import { functionalOf } from '../../functional/registry.ts';
import { workedOutInWords } from '../../landscape/worked-out.ts';
import type { Run, State } from '../../model/catalog.ts';
import { describeEarlier, describeInput, describeMeasured, describeStability, plural } from '../../model/describe.ts';
import { describeCell, describeCrystal, describeGroup, describePhaseName } from '../../model/describe-crystal.ts';
import { describeStart } from '../../model/describe-start.ts';
import { describeDefects } from '../../model/pattern-names.ts';
import { AXIS_NAMES } from '../../model/problem.ts';
import { boxOf, problemFrom } from '../../model/problem-json.ts';
import { describeRingLimits } from '../../model/ring-limits.ts';
import { parseRunId } from '../../model/run-names.ts';
import { pick } from '../../model/section.ts';
import { listed } from '../../model/shape-names.ts';
import { describeSearch } from '../../model/transitions.ts';
import { hasShape } from '../../model/walls.ts';
import { type CatalogOptions, withCatalog } from '../connect.ts';
import { details, report } from '../format.ts';
import { reportCampaign } from '../watch-campaign.ts';

function crystalDetails(state: State): Record<string, string | undefined> {
  const { cell, peaks = [], stress, judgedIn, problem, symmetryTolerance = 0 } = state;
  if (!cell) return {};
  const group = describeGroup(state);
  const box = (lengths: number[]): string => describeCell({ lengths, angles: [] });
  const rings = peaks.slice(0, 6).map(({ indices, q }) => `(${indices.join(' ')}) at q ${q.toPrecision(4)}`);
  const rest = peaks.length > rings.length ? `, and ${peaks.length - rings.length} more in --json` : '';
  return {
    Phase: describePhaseName(state) ?? 'no common name',
    [state.spaceGroup ? 'Space group' : 'Plane group']:
      group && `${group}, to within ${100 * symmetryTolerance}% of the field's spread`,
    Cell: describeCell(cell) || undefined,
    'Stored in': problem.cell && box(problem.lengths),
    'Judged in': judgedIn && `${box(judgedIn)}, changes of the cell included`,
    'Stress left': stress?.toExponential(0),
    Peaks: rings.join(', ') + rest || undefined,
    'Peaks kept': peaks.length > 0 ? describeRingLimits(peaks) : undefined,
  };
}

function fieldDetails({ problem, fields, chemicalPotential, chemicalPotentials }: State): Record<string, string> {
  const potential = { 'Chemical potential': chemicalPotential.toPrecision(6) };
  if (problem.mass !== undefined) return potential;
  const potentials = new Map(Object.entries(chemicalPotentials ?? {}));
  const lines = Object.entries(fields).map(([name, { mean, min, max }]) => {
    const own = potentials.has(name) ? `; chemical potential ${potentials.get(name)?.toPrecision(6)}` : '';
    return [`Field ${name}`, `mean ${mean.toPrecision(6)}, from ${min.toPrecision(6)} to ${max.toPrecision(6)}${own}`];
  });
  return { ...Object.fromEntries(lines), ...(!chemicalPotentials && potential) };
}

function describeState(state: State): string {
  const { topology, energyError, eigenvalues } = state;
  return details({
    State: `${state.id}: ${state.name}`,
    Problem: describeProblem(state.problem),
    'Free energy': `∫ ${functionalOf(boxOf(state)).formula}`,
    Where:
      Object.entries(state.problem.define ?? {})
        .map((entry) => entry.join(' = '))
        .join('\n') || undefined,
    ...workedOutInWords(problemFrom(state.problem)),
    [state.problem.cell ? 'Energy density' : 'Energy']:
      `${energyError === undefined ? state.energy.toPrecision(10) : describeMeasured(state.energy, energyError)} (gradient ${state.gradientEnergy.toPrecision(6)}, bulk ${state.bulkEnergy.toPrecision(6)})`,
    ...(!state.problem.cell && { 'Energy density': state.energyDensity.toPrecision(10) }),
    ...crystalDetails(state),
    ...fieldDetails(state),
    Residual: `${state.residual.toExponential(1)} ${state.stability !== 'unknown' ? `on a ${state.isCoarse ? 'coarse ' : ''}${state.grid.join('×')} grid` : 'at scattered points; the state is a network, and its energy an upper bound'}`,
    'Varies along': topology.varies && (listed(pick(AXIS_NAMES, topology.varies)) || 'no axis'),
    Stability:
      describeStability(state) + (state.softModes > 0 ? `; a family with ${plural(state.softModes, 'soft mode')}` : ''),
    'Lowest eigenvalues':
      eigenvalues.length === 0
        ? undefined
        : `${eigenvalues
            .slice(0, 6)
            .map((value) => value.toPrecision(4))
            .join(', ')} (noise ${state.noise.toExponential(0)})`,
    Morphology: state.morphology,
    'Contact angle': state.contactAngle && `${state.contactAngle.toFixed(1)}°, inside the high phase`,
    Defects: describeDefects(state),
    ...(!hasShape(boxOf(state)) && {
      'Interface area': topology.area.toPrecision(5),
      'Euler characteristic': topology.eulerCharacteristic,
    }),
    Hits: state.guidedHits > 0 ? `${state.hits}, ${state.guidedHits} of them not from random starts` : state.hits,
    'Passed through by': state.visits || undefined,
    'Found by': state.foundBy,
    'Improved by': state.earlier && `${state.earlier.at(-1)?.replacedBy}, from ${describeEarlier(state)}`,
  });
}

function describeRun(run: Run): string {
  const { network } = run;
  return details({
    Run: `${run.id}, seed ${run.seed}`,
    Status: run.reason ? `${run.status}: ${run.reason}` : run.status,
    Search: run.search && describeSearch(run.search, run.sourceStateId),
    Start: run.search ? undefined : describeStart(run),
    'Your own start': run.ownStart,
    'Imported field': run.input && `${run.input.wasSteady ? 'steady' : 'not steady'}: ${describeInput(run.input)}`,
    'Imported crystal': run.input?.crystal && describeCrystal(run.input.crystal),
    'Starting box': run.lengths && describeCell({ lengths: run.lengths, angles: [] }),
    Warnings: run.warnings?.join('\n'),
    Features: run.features,
    Engine: run.engine,
    'Trained again on': run.retrainedOn === run.engine ? undefined : run.retrainedOn,
    'Network energy': network?.energy.toPrecision(8),
    'Network mass error': network?.massError.toExponential(1),
    'Network to first rest':
      network && `L2 ${network.distance.toPrecision(3)}, L∞ ${network.maxDistance.toPrecision(3)}`,
    'Jump at the seam': network?.seamJump ? network.seamJump.toPrecision(3) : undefined,
    'Final energy': run.energy?.toPrecision(10),
    Residual:
      run.residual === undefined ? undefined : `${run.residual.toExponential(1)} after ${run.refineSteps} steps`,
    'Saddles left': run.saddles.join(', ') || undefined,
    State: run.stateId && `${run.stateId}, as ${run.orientation}`,
    Seconds: run.seconds.toFixed(2),
  });
}

export function show(id: string, options: CatalogOptions): Promise<void> {
  return withCatalog(options, async (catalog) => {
    if (parseRunId(id)) {
      const run = await catalog.run(id);
      report(options, { run }, () => describeRun(run));
    } else if (id.startsWith('c-')) {
      await reportCampaign(catalog, id, options);
    } else {
      const state = await catalog.state(id);
      report(options, { state }, () => describeState(state));
    }
  });
}

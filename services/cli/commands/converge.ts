import type { StudyOptions } from '../../input/plan-study.ts';
import { confinementIn, energyKeysOf } from '../../input/problem-keys.ts';
import type { State } from '../../model/catalog.ts';
import { MANY_MODES } from '../../model/choices.ts';
import { describeStability } from '../../model/describe.ts';
import type { StudyRow } from '../../model/findings.ts';
import { MAX_GRID_DIM, product } from '../../model/problem.ts';
import { problemFrom } from '../../model/problem-json.ts';
import type { Catalog, ImportOptions } from '../../wire/service.ts';
import { type CatalogOptions, withSession } from '../connect.ts';
import { report, table } from '../format.ts';

type Options = CatalogOptions & StudyOptions & { keep?: boolean };

function studyText(state: State, rows: readonly StudyRow[]): string {
  const finest = rows.findLast(({ energy }) => energy !== undefined);
  const offBy = (row: StudyRow): string | undefined =>
    row.energy === undefined || row === finest ? undefined : (row.energy - Number(finest?.energy)).toExponential(1);
  const verdictOf = ({ stability, morseIndex = 0, failure }: StudyRow): string | undefined =>
    stability
      ? describeStability({ stability, morseIndex, morseIndexIsLowerBound: morseIndex >= MANY_MODES })
      : failure;
  return table(rows, [
    ['GRID', ({ grid }) => grid.join('×'), 'right'],
    [state.problem.cell ? 'ENERGY DENSITY' : 'ENERGY', ({ energy }) => energy?.toPrecision(12), 'right'],
    ['FROM FINEST', offBy, 'right'],
    ['LOWEST EIGENVALUE', ({ lowestEigenvalue }) => lowestEigenvalue?.toPrecision(4), 'right'],
    ['STABILITY', verdictOf],
  ]);
}

/** The state's own field is imported on the finer grid, so that the catalog weighs it as it does any run. */
async function improve(catalog: Catalog, state: State, grid: number[]): Promise<void> {
  const { functional, boundary } = state.problem;
  const problem = problemFrom(state.problem);
  const confinement = confinementIn(state.problem);
  const keys = { ...(!problem.energy.formula && { functional }), boundary, confinement, ...energyKeysOf(problem) };
  const options = { ...keys, grid, asIs: true, name: `converge ${state.id}` } as ImportOptions;
  const { id } = await catalog.import(await catalog.field(state.id), options);
  for await (const _ of catalog.watch(id));
}

export function converge(id: string, options: Options): Promise<void> {
  return withSession(options, {}, async ({ catalog }) => {
    const before = await catalog.state(id);
    console.error(`Solving ${id} (${before.name}) again on each grid…`);
    const rows: StudyRow[] = [];
    for await (const row of catalog.study(id, { grids: options.grids }))
      if (String(row.grid) !== String(rows.at(-1)?.grid)) rows.push(row);
    const finest = rows[rows.length - 1];
    // A crystal's grid has already grown as it needs, and a section cannot be imported.
    const canImprove = !before.problem.cell && before.problem.dim <= MAX_GRID_DIM && !finest.failure;
    if (options.keep && canImprove && product(finest.grid) > product(before.grid))
      await improve(catalog, before, finest.grid);
    const state = await catalog.state(id);
    const hasImproved = (state.earlier?.length ?? 0) > (before.earlier?.length ?? 0);
    const outcome = `The catalog ${hasImproved ? 'now has' : 'keeps'} the figures of ${state.grid.join('×')}.`;
    report(options, { state, rows }, () => `${studyText(state, rows)}\n\n${outcome}`);
  });
}

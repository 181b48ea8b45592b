import { describeProblem } from '../functional/describe.ts';
import { reduce } from '../functional/reduced.ts';
import { type Campaign, finishedRuns, type State } from '../model/catalog.ts';
import {
  describeGap,
  describeMeasured,
  describeShare,
  describeStability,
  describeStatus,
  plural,
} from '../model/describe.ts';
import { describeCell, describeGroup, describePhaseName } from '../model/describe-crystal.ts';
import type { Basin } from '../model/findings.ts';
import { problemFrom } from '../model/problem-json.ts';
import { inColumns } from './columns.ts';

export type Column<Row> = [heading: string, cell: (row: Row) => string | number | undefined, align?: 'right'];

const LOWEST_SHOWN = 20;

const CRYSTAL_COLUMNS: Column<State>[] = [
  ['GROUP', describeGroup],
  ['CELL', ({ cell }) => cell && describeCell(cell)],
];
const GRID_COLUMN: Column<State> = ['GRID', ({ grid, isCoarse }) => grid.join('×') + (isCoarse ? ', coarse' : '')];
const COARSE_NOTE =
  'On a coarse grid, energies and verdicts can be wrong. "ritzscape converge ID" checks and mends a state.';

/** Prints the document under --json, and otherwise the text. */
export function report(options: { json?: boolean }, document: object, text: () => string): void {
  console.log(options.json ? JSON.stringify(document, undefined, 2) : text());
}

export function table<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string {
  const cells = rows.map((row) => columns.map(([, cell]) => cell(row) ?? ''));
  return inColumns(
    [columns.map(([heading]) => heading), ...cells],
    columns.map(([, , align]) => align ?? 'left'),
  );
}

/** Labelled values, one a line. Missing ones are left out. */
export function details(entries: Record<string, string | number | undefined>): string {
  const rows = Object.entries(entries).flatMap(([label, value]) => (value === undefined ? [] : [[label, value]]));
  return inColumns(rows, ['left', 'left']);
}

export function describeCampaign(campaign: Campaign): string {
  const { id, name, runs, seed } = campaign;
  const counts = `${runs.converged} converged, ${runs.unconverged} unconverged, ${runs.failed} failed`;
  return `Campaign ${id}${name && ` (${name})`}, seed ${seed}: ${describeStatus(campaign)}. ${finishedRuns(runs)} of ${plural(runs.total, 'run')} ended: ${counts}.`;
}

/** Such as "and 412 more, up to 0.18231020: 380 minimizers, 32 saddles; 350 droplet, 62 mixed". */
function describeRest(rest: readonly State[]): string {
  const tally = (words: string[], describe: (count: number, word: string) => string): string =>
    [...new Set(words)]
      .map((word) => ({ word, count: words.filter((each) => each === word).length }))
      .sort((a, b) => b.count - a.count)
      .map(({ word, count }) => describe(count, word))
      .join(', ');
  const stabilities = tally(
    rest.map(({ stability }) => stability),
    (count, word) => (word === 'marginal' ? `${count} marginal` : plural(count, word)),
  );
  const morphologies = tally(
    rest.map(({ morphology }) => morphology),
    (count, word) => `${count} ${word}`,
  );
  return `and ${rest.length} more, up to ${rest[rest.length - 1].energy.toPrecision(8)}: ${stabilities}; ${morphologies}.\n"ritzscape list --all" or --json gives them all.`;
}

/** Whether a stress is left that its cell was not free to relieve. */
function isStrained({ stress = 0, problem }: State): boolean {
  return stress > 1e-5 * reduce(problemFrom(problem)).unit;
}

function withPhase(state: State): string {
  const phase = describePhaseName(state);
  return phase ? `${state.name} (${phase})` : state.name;
}

/** One table for each problem, since energies of different problems do not compare. Beyond the lowest `most`, states are counted. */
export function stateTables(states: readonly State[], basins?: readonly Basin[], most: number = LOWEST_SHOWN): string {
  const shares: Column<State> = [
    'SHARE (95%)',
    ({ id }) => basins?.filter(({ stateId }) => stateId === id).map(describeShare)[0],
    'right',
  ];
  const problemIds = [...new Set(states.map(({ problemId }) => problemId))];
  const tables = problemIds.map((problemId) => {
    const rows = states.filter((state) => state.problemId === problemId);
    const isRelaxed = Boolean(rows[0].problem.cell);
    const isAnyCoarse = rows.some(({ isCoarse }) => isCoarse);
    const columns: Column<State>[] = [
      ['ID', ({ id }) => id],
      [
        isRelaxed ? 'ENERGY DENSITY' : 'ENERGY',
        ({ energy, energyError }) =>
          energyError === undefined ? energy.toPrecision(isRelaxed ? 9 : 8) : describeMeasured(energy, energyError),
        'right',
      ],
      ['ABOVE', ({ energy }) => (energy === rows[0].energy ? '' : describeGap(rows[0].energy, energy)), 'right'],
      ['HITS', ({ hits }) => hits, 'right'],
      ...(basins?.length ? [shares] : []),
      ...(isAnyCoarse ? [GRID_COLUMN] : []),
      ['STABILITY', (state) => describeStability(state) + (isStrained(state) ? ', strained' : '')],
      ...(isRelaxed ? CRYSTAL_COLUMNS : [['MORPHOLOGY', ({ morphology }: State) => morphology] as Column<State>]),
      ['STATE', (state) => (isRelaxed ? state.name : withPhase(state))],
    ];
    const rest = rows.length > most ? [describeRest(rows.slice(most))] : [];
    return [
      describeProblem(rows[0].problem),
      table(rows.slice(0, most), columns),
      ...rest,
      ...(isAnyCoarse ? [COARSE_NOTE] : []),
    ].join('\n');
  });
  return tables.join('\n\n');
}

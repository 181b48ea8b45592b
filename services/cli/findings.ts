import type { Campaign, State } from '../model/catalog.ts';
import { describeCoverage, describeUnseen, percent } from '../model/describe.ts';
import { describeDoubts, describeLowest, describeOutlook } from '../model/describe-lowest.ts';
import { type Coverage, isOnLine, type PhaseDiagram } from '../model/findings.ts';
import type { Lowest } from '../model/lowest.ts';
import { valueIn } from '../model/problem-json.ts';
import { table } from './format.ts';

const BRANCHES_SHOWN = 6;

function diagramText(
  { parameter, others, branches, lowest, crossings }: PhaseDiagram,
  coverage: readonly Coverage[],
  standings: ReadonlyMap<string | undefined, Lowest>,
): string {
  const isRelaxed = Boolean(coverage[0].problem.cell);
  const isGround = (name: string): number => Number(lowest.some((point) => point.name === name));
  const shown = branches.toSorted((a, b) => isGround(b.name) - isGround(a.name)).slice(0, BRANCHES_SHOWN);
  const letter = (index: number): string => String.fromCharCode(65 + index);
  const onLine = coverage
    .filter(({ problem }) => isOnLine(problem, others))
    .map((found) => ({ at: valueIn(found.problem, parameter), found }));
  const energies = table(lowest, [
    [coverage[0].problem.energy === undefined ? parameter.toUpperCase() : parameter, ({ at }) => at, 'right'],
    ['LOWEST', ({ name, morphology }) => (isRelaxed ? name : morphology)],
    ...shown.map(({ points }, index): [string, (row: (typeof lowest)[number]) => string, 'right'] => [
      `${letter(index)} `,
      ({ at, stateId }) => {
        const point = points.find((each) => each.at === at);
        return point
          ? point.energy.toPrecision(isRelaxed ? 8 : 6) +
              (point.stateId === stateId ? '*' : point.stability === 'saddle' ? 's' : ' ')
          : '';
      },
      'right',
    ]),
    [
      'HITS',
      ({ stateId }) => `${standings.get(stateId)?.hits ?? ''}${standings.get(stateId)?.doubt ? '?' : ' '}`,
      'right',
    ],
    [
      'UNSEEN',
      ({ at }) => {
        const here = onLine.find((each) => each.at === at)?.found;
        return here && (here.missedStates ? `missed ${here.missedStates}` : describeUnseen(here));
      },
      'right',
    ],
  ]);
  const key = shown.map(({ name }, index) => `  ${letter(index)}  ${name}`);
  if (branches.length > shown.length) key.push(`  and ${branches.length - shown.length} more, in "list" and --json`);
  const changes = crossings.map(({ at, from, to, between, isInterpolated, energyDensity }) => {
    if (energyDensity !== undefined)
      return `At ${parameter} ${at.toPrecision(5)}, "${from}" gives way to "${to}": both have energy density ${energyDensity.toPrecision(8)}.`;
    const where = isInterpolated
      ? `At ${parameter} ${at.toPrecision(4)}`
      : `Between ${parameter} ${between.join(' and ')}`;
    return `${where}, "${from}" gives way to "${to}"${isInterpolated ? `, by interpolation between ${between.join(' and ')}` : ''}.`;
  });
  const line = others.map(({ name, value }) => `${name} ${value}`).join(', ');
  const title = `${isRelaxed ? 'Energy densities' : 'Energies'}${line && ` at ${line}`}; * is the lowest, s a saddle. HITS reached the lowest, with ? if a lower is likely.\nUNSEEN bounds the chance that a random start finds a new state, with ${percent(coverage[0].confidence)} confidence, or counts the states that only other starts found`;
  return [title, energies, ...key, ...changes].join('\n');
}

/** How far the top row can be trusted. */
export function lowestText({ lowest = [], problem }: Campaign, states: readonly State[]): string {
  if (lowest.length !== 1) return describeDoubts(lowest);
  const isOwn = states.some(({ id }) => id === lowest[0].stateId);
  return [describeLowest(lowest[0], problem, isOwn), describeOutlook(lowest[0])].filter(Boolean).join('\n');
}

export function findingsText(
  coverage: readonly Coverage[],
  diagrams: readonly PhaseDiagram[],
  lowest: readonly Lowest[] = [],
): string {
  const standings = new Map(lowest.map((each) => [each.stateId, each]));
  if (diagrams.length > 0) return diagrams.map((diagram) => diagramText(diagram, coverage, standings)).join('\n\n');
  return coverage[0]?.runs > 0 ? describeCoverage(coverage[0]) : '';
}

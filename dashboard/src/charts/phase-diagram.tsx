import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Campaign } from '../../../services/model/catalog.ts';
import type { PhaseDiagram } from '../../../services/model/findings.ts';
import { useAddressValue } from '../address.ts';
import { SLOW_MS, useJson } from '../api.ts';
import { MorphologyKey, morphologyColour } from '../parts/badges.tsx';
import { Choice, Toggle } from '../parts/controls.tsx';
import { Panel, Table } from '../parts/layout.tsx';
import { Loaded } from '../parts/notices.tsx';
import { number, tick } from '../text.ts';
import { roundTicks } from './ticks.ts';
import { useWidth } from './use-width.ts';

const HEIGHT = 420;
const [LEFT, RIGHT, TOP, BOTTOM] = [56, 20, 22, 66];
const STRIP = 14;
/** Branches this far above the lowest would flatten the crossings. */
const NEAR_LOWEST = 1.5;

function Branches({ diagram, showsAll }: { diagram: PhaseDiagram; showsAll: boolean }): ReactNode {
  const [frame, width] = useWidth<HTMLDivElement>();
  const { parameter, lowest, crossings } = diagram;
  const ceiling = showsAll ? Number.POSITIVE_INFINITY : NEAR_LOWEST * Math.max(...lowest.map(({ energy }) => energy));
  const branches = diagram.branches
    .map((branch) => ({ ...branch, points: branch.points.filter(({ energy }) => energy <= ceiling) }))
    .filter(({ points }) => points.length > 0);
  const energies = branches.flatMap(({ points }) => points.map(({ energy }) => energy));
  const levels = roundTicks(Math.min(...energies), Math.max(...energies), 6);
  const [first, last] = [lowest[0].at, lowest[lowest.length - 1].at];
  const xOf = (at: number): number => LEFT + (Math.max(0, width - LEFT - RIGHT) * (at - first)) / (last - first || 1);
  const yOf = (energy: number): number =>
    HEIGHT - BOTTOM - ((HEIGHT - TOP - BOTTOM) * (energy - levels[0])) / (levels[levels.length - 1] - levels[0]);
  const edges = [first, ...crossings.map(({ at }) => at), last];
  const regions = [lowest[0].name, ...crossings.map(({ to }) => to)].flatMap((name, index) =>
    diagram.branches
      .filter((branch) => branch.name === name)
      .map(({ morphology }) => ({ name, morphology, from: edges[index], to: edges[index + 1] })),
  );
  return (
    <div ref={frame}>
      <svg width={width} height={HEIGHT} role="img" aria-label={`Energy of each branch against ${parameter}`}>
        {levels.map((value) => (
          <g key={value} transform={`translate(0 ${yOf(value)})`}>
            <line className="grid" x1={LEFT} x2={xOf(last)} />
            <text x={LEFT - 8} dy="0.35em" textAnchor="end">
              {tick(value)}
            </text>
          </g>
        ))}
        {regions.map(({ name, morphology, from, to }) => (
          <rect
            key={from}
            x={xOf(from)}
            width={xOf(to) - xOf(from)}
            y={HEIGHT - BOTTOM + 8}
            height={STRIP}
            fill={morphologyColour(morphology)}
          >
            <title>{`Lowest: ${name}`}</title>
          </rect>
        ))}
        <text x={LEFT - 8} y={HEIGHT - BOTTOM + 19} textAnchor="end">
          lowest
        </text>
        {roundTicks(first, last, width < 520 ? 3 : 8)
          .filter((at) => at > first - 1e-9 && at < last + 1e-9)
          .map((at) => (
            <text key={at} x={xOf(at)} y={HEIGHT - 26} textAnchor="middle">
              {tick(at)}
            </text>
          ))}
        <text x={xOf((first + last) / 2)} y={HEIGHT - 6} textAnchor="middle">
          {parameter}
        </text>
        {crossings.map(({ at }, index) => (
          <g key={at} transform={`translate(${xOf(at)} 0)`}>
            <line y1={TOP - 4} y2={HEIGHT - BOTTOM + 8} stroke="var(--muted)" strokeDasharray="4 4" />
            <text x={index % 2 === 0 ? -4 : 4} y={12} textAnchor={index % 2 === 0 ? 'end' : 'start'}>
              {number(at, 3)}
            </text>
          </g>
        ))}
        {branches.map(({ name, morphology, points }) => (
          <g key={name} stroke={morphologyColour(morphology)}>
            <polyline
              className={regions.some((region) => region.name === name) ? 'branch ground' : 'branch'}
              points={points.map(({ at, energy }) => `${xOf(at)},${yOf(energy)}`).join(' ')}
            />
            {points.map(({ at, energy, stateId, stability }) => (
              <Link key={stateId} href={`/states/${stateId}`} tabIndex={-1}>
                <title>{`${name}: ${number(energy, 6)}, ${stability}`}</title>
                <circle
                  cx={xOf(at)}
                  cy={yOf(energy)}
                  r={4}
                  fill={stability === 'saddle' ? 'var(--panel)' : morphologyColour(morphology)}
                />
              </Link>
            ))}
          </g>
        ))}
      </svg>
      <MorphologyKey of={branches} />
    </div>
  );
}

export function PhaseDiagrams({ campaign }: { campaign: Campaign }): ReactNode {
  const query = useJson<{ phaseDiagrams: PhaseDiagram[] }>(
    `/campaigns/${campaign.id}/phases`,
    () => campaign.active && SLOW_MS,
  );
  const [epsilon, setEpsilon] = useAddressValue('epsilon');
  const [branches, setBranches] = useAddressValue('branches');
  return (
    <Loaded query={query}>
      {({ phaseDiagrams }) => {
        const diagram = phaseDiagrams.find(({ fixed }) => String(fixed) === epsilon) ?? phaseDiagrams[0];
        const { parameter, lowest, crossings } = diagram;
        return (
          <Panel title="Phase diagram" note="Each point is a state; hollow ones are saddles.">
            <div className="row">
              {phaseDiagrams.length > 1 && (
                <Choice
                  label="Epsilon"
                  value={String(diagram.fixed)}
                  onChange={setEpsilon}
                  options={phaseDiagrams.map(({ fixed }) => String(fixed))}
                />
              )}
              <Toggle
                label="Show the high branches too"
                value={branches === 'all'}
                onChange={(isOn) => setBranches(isOn ? 'all' : '')}
              />
            </div>
            {lowest.length > 0 && <Branches diagram={diagram} showsAll={branches === 'all'} />}
            {crossings.length > 0 && (
              <Table
                rows={crossings.map((crossing) => ({ ...crossing, id: String(crossing.at) }))}
                columns={[
                  [
                    `Crossing, in ${parameter}`,
                    ({ at, between, isInterpolated }) =>
                      isInterpolated ? number(at) : `between ${between.join(' and ')}`,
                  ],
                  ['Lowest below it', ({ from }) => from],
                  ['Lowest above it', ({ to }) => to],
                ]}
              />
            )}
          </Panel>
        );
      }}
    </Loaded>
  );
}

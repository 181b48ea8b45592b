import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { PARAMETERS } from '../../../services/functional/registry.ts';
import type { PhaseDiagram } from '../../../services/model/findings.ts';
import { MorphologyKey, morphologyColour } from '../parts/badges.tsx';
import { count, number, tick } from '../text.ts';
import { type BranchView, shownBranches } from './shown-branches.ts';
import { labelWidth, roundTicks } from './ticks.ts';
import { useWidth } from './use-width.ts';

const HEIGHT = 420;
const [RIGHT, TOP, BOTTOM] = [24, 22, 66];
const STRIP = 14;
/** More labels would overlap. The table has them all. */
const LABELLED_CROSSINGS = 6;

export function BranchChart({ diagram, view }: { diagram: PhaseDiagram; view: BranchView }): ReactNode {
  const [frame, width] = useWidth<HTMLDivElement>();
  const { parameter, lowest, crossings } = diagram;
  const branches = shownBranches(diagram, view);
  const shown = branches.flatMap(({ points }) => points);
  const total = diagram.branches.reduce((sum, { points }) => sum + points.length, 0);
  const heights = shown.map(({ height }) => height);
  const levels = roundTicks(Math.min(...heights), Math.max(...heights), 6);
  const left = labelWidth(levels);
  const places = shown.map(({ at }) => at);
  const [first, last] = [Math.min(...places), Math.max(...places)];
  const slack = 1e-9 * (last - first);
  const xOf = (at: number): number => left + (Math.max(0, width - left - RIGHT) * (at - first)) / (last - first || 1);
  const yOf = (height: number): number =>
    HEIGHT - BOTTOM - ((HEIGHT - TOP - BOTTOM) * (height - levels[0])) / (levels[levels.length - 1] - levels[0]);
  const edges = [lowest[0].at, ...crossings.map(({ at }) => at), lowest[lowest.length - 1].at];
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
            <line className="grid" x1={left} x2={xOf(last)} />
            <text x={left - 8} dy="0.35em" textAnchor="end">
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
        <text x={left - 8} y={HEIGHT - BOTTOM + 19} textAnchor="end">
          lowest
        </text>
        {roundTicks(first, last, width < 520 ? 3 : 8)
          .filter((at) => at >= first - slack && at <= last + slack)
          .map((at) => (
            <text key={at} x={xOf(at)} y={HEIGHT - 26} textAnchor="middle">
              {tick(at)}
            </text>
          ))}
        <text x={xOf((first + last) / 2)} y={HEIGHT - 6} textAnchor="middle">
          {PARAMETERS[parameter] ? `${parameter} (${PARAMETERS[parameter].meaning})` : parameter}
        </text>
        {crossings.map(({ at }, index) => (
          <g key={at} transform={`translate(${xOf(at)} 0)`}>
            <line y1={TOP - 4} y2={HEIGHT - BOTTOM + 8} stroke="var(--muted)" strokeDasharray="4 4" />
            <text x={index % 2 === 0 ? -4 : 4} y={12} textAnchor={index % 2 === 0 ? 'end' : 'start'}>
              {crossings.length <= LABELLED_CROSSINGS && number(at, 3)}
            </text>
          </g>
        ))}
        {branches.map(({ name, morphology, points }) => (
          <g key={name} stroke={morphologyColour(morphology)}>
            <polyline
              className={regions.some((region) => region.name === name) ? 'branch ground' : 'branch'}
              points={points.map(({ at, height }) => `${xOf(at)},${yOf(height)}`).join(' ')}
            />
            {points.map(({ at, energy, height, stateId, stability }) => (
              <Link key={stateId} href={`/states/${stateId}`} tabIndex={-1}>
                <title>{`${name}: ${number(energy, 6)}, ${stability}`}</title>
                <circle
                  cx={xOf(at)}
                  cy={yOf(height)}
                  r={4}
                  fill={stability === 'saddle' ? 'var(--panel)' : morphologyColour(morphology)}
                />
              </Link>
            ))}
          </g>
        ))}
      </svg>
      <MorphologyKey of={branches} />
      {shown.length < total && (
        <p className="note">
          The lowest {count(shown.length)} of {count(total)} states.
        </p>
      )}
    </div>
  );
}

import type { ReactNode } from 'react';
import { csvLines } from '../../../services/formats/csv-rows.ts';
import { MORPHOLOGIES } from '../../../services/model/choices.ts';
import type { StateCard } from '../../../services/model/overviews.ts';
import { morphologyColour } from '../parts/badges.tsx';
import { SaveButtons } from '../saving/save-buttons.tsx';
import { count, tick } from '../text.ts';
import { MorphologyKey } from './morphology-key.tsx';
import { roundTicks } from './ticks.ts';
import { useWidth } from './use-width.ts';

const HEIGHT = 232;
const BINS = 40;
const [LEFT, RIGHT, TOP, BOTTOM] = [64, 22, 8, 44];

/** How many runs ended at each energy, stacked by morphology. */
export function EnergyHistogram({ states, quantity }: { states: readonly StateCard[]; quantity: string }): ReactNode {
  const [frame, width] = useWidth<HTMLDivElement>();
  const reached = states.filter(({ hits }) => hits > 0);
  const energies = reached.length > 0 ? reached.map(({ energy }) => energy) : [0, 1];
  const energyTicks = roundTicks(Math.min(...energies), Math.max(...energies), width < 420 ? 3 : 6);
  const [low, high] = [energyTicks[0], energyTicks[energyTicks.length - 1]];
  const binOf = (energy: number): number => Math.floor((BINS * (energy - low)) / (high - low));

  const stacked = Array<number>(BINS).fill(0);
  const bars = MORPHOLOGIES.flatMap((morphology) => {
    const runs = Array<number>(BINS).fill(0);
    for (const state of reached) if (state.morphology === morphology) runs[binOf(state.energy)] += state.hits;
    return runs.flatMap((each, bin) => {
      stacked[bin] += each;
      return each > 0 ? [{ morphology, bin, runs: each, top: stacked[bin] }] : [];
    });
  });
  const runTicks = roundTicks(0, Math.max(4, ...stacked), 4).filter((value) => value >= 0);
  const span = Math.max(0, width - LEFT - RIGHT);
  const heightOf = (runs: number): number =>
    HEIGHT - BOTTOM - ((HEIGHT - TOP - BOTTOM) * runs) / runTicks[runTicks.length - 1];
  return (
    <div ref={frame}>
      <svg width={width} height={HEIGHT} role="img" aria-label="Runs against final energy">
        {runTicks.map((value) => (
          <g key={value} transform={`translate(0 ${heightOf(value)})`}>
            <line className="grid" x1={LEFT} x2={LEFT + span} />
            <text x={LEFT - 8} dy="0.35em" textAnchor="end">
              {count(value)}
            </text>
          </g>
        ))}
        {energyTicks.map((value) => (
          <text key={value} x={LEFT + (span * (value - low)) / (high - low)} y={HEIGHT - 26} textAnchor="middle">
            {tick(value)}
          </text>
        ))}
        <text x={LEFT + span / 2} y={HEIGHT - 6} textAnchor="middle">
          {quantity}
        </text>
        <text transform={`translate(12 ${(HEIGHT - BOTTOM) / 2}) rotate(-90)`} textAnchor="middle">
          runs
        </text>
        {bars.map(({ morphology, bin, runs, top }) => (
          <rect
            key={morphology + bin}
            x={LEFT + (span * bin) / BINS}
            width={(0.9 * span) / BINS}
            y={heightOf(top)}
            height={heightOf(0) - heightOf(runs)}
            fill={morphologyColour(morphology)}
          >
            <title>{`${count(runs)} ${morphology}`}</title>
          </rect>
        ))}
      </svg>
      <MorphologyKey of={reached} width={width} />
      <SaveButtons
        title="Runs by final energy"
        from={frame}
        csv={() => csvLines(['id', 'name', 'morphology', 'energy', 'hits'], reached).join('')}
      />
    </div>
  );
}

import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { StateCard } from '../../../services/model/overviews.ts';
import { MORPHOLOGIES } from '../../../services/model/topology.ts';
import { MorphologyKey, morphologyColour } from '../parts/badges.tsx';
import { number, tick } from '../text.ts';
import { logarithmicTicks, roundTicks } from './ticks.ts';
import { useWidth } from './use-width.ts';

const HEIGHT = 210;
const LEFT = 52;
const MARGIN = 10;
const DASHES = { minimizer: undefined, marginal: '10 4', saddle: '3 4' };

/** One line for each state, in a column for its morphology. The cards are the way there by keyboard. */
export function EnergyLevels({ states }: { states: readonly StateCard[] }): ReactNode {
  const [frame, width] = useWidth<HTMLElement>();
  const energies = states.map(({ energy }) => energy);
  const [least, most] = [Math.min(...energies), Math.max(...energies)];
  // One high saddle would otherwise press all the minimizers together.
  const isLogarithmic = most > 3 * least;
  const ticks = isLogarithmic ? logarithmicTicks(least, most) : roundTicks(least, most, 5);
  const scale = isLogarithmic ? Math.log : Number;
  const [low, high] = [scale(ticks[0]), scale(ticks[ticks.length - 1])];
  const heightOf = (energy: number): number => MARGIN + ((HEIGHT - 2 * MARGIN) * (high - scale(energy))) / (high - low);
  const columns = MORPHOLOGIES.filter((each) => states.some(({ morphology }) => morphology === each));
  const pitch = Math.max(0, width - LEFT) / columns.length;
  return (
    <figure ref={frame} className="levels">
      <figcaption>Energy levels{isLogarithmic && <span className="note"> (log scale)</span>}</figcaption>
      <svg width={width} height={HEIGHT} role="img" aria-label="Energy of each state, by morphology">
        {ticks.map((value) => (
          <g key={value} transform={`translate(0 ${heightOf(value)})`}>
            <line className="grid" x1={LEFT} x2={width} />
            <text x={LEFT - 8} dy="0.35em" textAnchor="end">
              {tick(value)}
            </text>
          </g>
        ))}
        {states.map(({ id, name, energy, morphology, stability }) => {
          const left = LEFT + pitch * columns.indexOf(morphology);
          const ends = { x1: left + 0.12 * pitch, x2: left + 0.88 * pitch, y1: heightOf(energy), y2: heightOf(energy) };
          return (
            <Link key={id} href={`/states/${id}`} tabIndex={-1}>
              <title>{`${name}: ${number(energy, 6)}, ${stability}`}</title>
              <line {...ends} stroke="transparent" strokeWidth={10} />
              <line
                {...ends}
                className="level"
                stroke={morphologyColour(morphology)}
                strokeDasharray={DASHES[stability]}
              />
            </Link>
          );
        })}
      </svg>
      <MorphologyKey of={columns.map((morphology) => ({ morphology }))} />
      {states.some(({ stability }) => stability !== 'minimizer') && (
        <p className="note">Dashed: marginal. Dotted: saddle.</p>
      )}
    </figure>
  );
}

import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { csvLines } from '../../../services/formats/csv-rows.ts';
import { MORPHOLOGIES } from '../../../services/model/choices.ts';
import type { StateCard } from '../../../services/model/overviews.ts';
import type { Entry } from '../../../services/pictures/key.ts';
import { stroked } from '../../../services/pictures/state-graph/drawing.ts';
import { groupBy } from '../grouping.ts';
import { morphologyColour } from '../parts/badges.tsx';
import { SaveButtons } from '../saving/save-buttons.tsx';
import { capitalized, counted, number, tick, typesetName } from '../text.ts';
import { MorphologyKey } from './morphology-key.tsx';
import { labelWidth, logarithmicTicks, roundTicks, suitsLogarithm } from './ticks.ts';
import { useWidth } from './use-width.ts';

const HEIGHT = 210;
const MARGIN = 10;
/** More lines than this would run together, so the states of each band of pixels share a bar. */
const MOST_LINES = 40;
const BAND = 4;
const DASHES = { minimizer: undefined, marginal: '10 4', saddle: '3 4', unknown: '10 3 2 3' };
const COLUMNS = ['rank', 'id', 'name', 'morphology', 'stability', 'energy'];
const TITLE_ROOM = 14;

function dashEntries(states: readonly StateCard[]): Entry[] {
  const kinds = [...new Set(states.map(({ stability }) => stability))];
  if (kinds.every((kind) => kind === 'minimizer')) return [];
  return kinds.map((kind) => [
    [stroked('M-12 0H12', { 'stroke-width': 2, 'stroke-dasharray': DASHES[kind] ?? 'none' })],
    kind === 'unknown' ? 'uncertified' : kind,
  ]);
}

/** One line for each state, in a column for its morphology. The cards are the way there by keyboard. */
export function EnergyLevels({ states, quantity }: { states: readonly StateCard[]; quantity: string }): ReactNode {
  const [frame, width] = useWidth<HTMLElement>();
  const energies = states.map(({ energy }) => energy);
  const [least, most] = [Math.min(...energies), Math.max(...energies)];
  // One high saddle would otherwise press all the minimizers together.
  const isLogarithmic = suitsLogarithm(least, most);
  const ticks = isLogarithmic ? logarithmicTicks(least, most) : roundTicks(least, most, 5);
  const axis = TITLE_ROOM + labelWidth(ticks);
  const scale = isLogarithmic ? Math.log : Number;
  const [low, high] = [scale(ticks[0]), scale(ticks[ticks.length - 1])];
  const heightOf = (energy: number): number => MARGIN + ((HEIGHT - 2 * MARGIN) * (high - scale(energy))) / (high - low);
  const columns = MORPHOLOGIES.filter((each) => states.some(({ morphology }) => morphology === each));
  const pitch = Math.max(0, width - axis) / columns.length;
  const isBanded = states.length > MOST_LINES;
  const levelOf = (energy: number): number =>
    isBanded ? BAND * Math.round(heightOf(energy) / BAND) : heightOf(energy);
  const levels = [
    ...groupBy(states, ({ id, morphology, energy }) => (isBanded ? morphology + levelOf(energy) : id)).values(),
  ];
  const fullest = Math.max(...levels.map(({ length }) => length));
  return (
    <figure ref={frame} className="levels">
      <figcaption>
        {capitalized(quantity)} levels{isLogarithmic && <span className="note"> (log scale)</span>}
      </figcaption>
      <svg
        width={width}
        height={HEIGHT}
        role="img"
        aria-label={`${capitalized(quantity)} of each state, by morphology`}
      >
        <text transform={`translate(10 ${HEIGHT / 2}) rotate(-90)`} textAnchor="middle">
          {quantity}
        </text>
        {ticks.map((value) => (
          <g key={value} transform={`translate(0 ${heightOf(value)})`}>
            <line className="grid" x1={axis} x2={width} />
            <text x={axis - 8} dy="0.35em" textAnchor="end">
              {tick(value)}
            </text>
          </g>
        ))}
        {levels.map(({ 0: { id, name, energy, morphology, stability }, length }) => {
          const middle = axis + pitch * (columns.indexOf(morphology) + 0.5);
          const reach = Math.max(2, (0.38 * pitch * length) / fullest);
          const ends = { x1: middle - reach, x2: middle + reach, y1: levelOf(energy), y2: levelOf(energy) };
          return (
            <Link key={id} href={`/states/${id}`} tabIndex={-1}>
              <title>{`${length > 1 ? `${counted(length, 'state')}, from ` : ''}${typesetName(name)}: ${number(energy, 6)}, ${stability}`}</title>
              <line {...ends} stroke="transparent" strokeWidth={isBanded ? BAND : 10} />
              <line
                {...ends}
                className="level"
                stroke={morphologyColour(morphology)}
                strokeDasharray={isBanded ? undefined : DASHES[stability]}
              />
            </Link>
          );
        })}
      </svg>
      <MorphologyKey
        of={states}
        width={width}
        more={isBanded ? [[[], `The widest bar: ${counted(fullest, 'state')}`]] : dashEntries(states)}
      />
      <SaveButtons
        title={`${capitalized(quantity)} levels`}
        from={frame}
        csv={() => csvLines(COLUMNS, states).join('')}
      />
    </figure>
  );
}

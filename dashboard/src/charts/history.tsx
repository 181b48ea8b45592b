import type { ReactNode } from 'react';
import type { Run } from '../../../services/model/catalog.ts';
import type { HistoryPoint } from '../../../services/model/outcomes.ts';
import { product } from '../../../services/model/problem.ts';
import { type Series, seriesColour } from '../../../services/pictures/chart/chart.ts';
import { Panel } from '../parts/layout.tsx';
import { ChartView } from './chart-view.tsx';
import { suitsLogarithm } from './ticks.ts';

interface HistoryProps {
  run: Run & { history: HistoryPoint[] };
  quantity: string;
  /** Whether any field is conserved. */
  keepsMass: boolean;
}

/** A run's training, step by step. A chart with nothing to draw is left out. */
export function History({ run: { history, energy, lengths }, quantity, keepsMass }: HistoryProps): ReactNode {
  // Under a relaxed cell the history's energies are still those of the whole starting box.
  const volume = lengths ? product(lengths) : 1;
  const lastAdam = history.findLast(({ optimizer }) => optimizer === 'adam');
  const rules = lastAdam && lastAdam !== history.at(-1) ? [{ x: lastAdam.step, label: 'L-BFGS starts' }] : [];
  const line = (label: string, read: (point: HistoryPoint) => number, place: number = 0): Series => {
    const points = history.map((point) => ({ x: point.step, y: read(point) })).filter(({ y }) => Number.isFinite(y));
    return { label, colour: seriesColour(place), points, ...(points.length === 1 && { mark: 'dot' }) };
  };
  // Unlike the losses, an energy keeps its sign.
  const loss = (label: string, key: 'massLoss' | 'boundaryLoss' | 'error', place?: number): Series =>
    line(label, (point) => Math.abs(point[key]) || Number.NaN, place);
  const refined: Series = { ...line('refined', () => Number(energy), 6), line: 'dashed' };
  const plots: [string, string, Series[]][] = [
    [quantity, 'On the training points.', [line('network', (point) => point.energy / volume), refined]],
    [
      'Mass loss',
      '|λe + μe²/2|, for a mass error e.',
      [...(keepsMass ? [loss('mass loss', 'massLoss')] : []), loss('boundary loss', 'boundaryLoss', 1)],
    ],
    ['Error', 'The L2 distance between successive iterates.', [loss('error', 'error')]],
  ];
  const shown = plots
    .map(([title, note, all]) => ({ title, note, series: all.filter(({ points }) => points.length > 0) }))
    .filter(({ series }) => series.length > 0);
  return (
    <div className={shown.length < 3 ? 'columns' : 'columns thirds'}>
      {shown.map(({ title, note, series }) => {
        const values = series.flatMap(({ points }) => points.map(({ y }) => y));
        const y = {
          title: title.toLowerCase(),
          isLogarithmic: suitsLogarithm(Math.min(...values), Math.max(...values)),
        };
        return (
          <Panel key={title} title={title} note={note}>
            <ChartView chart={{ title: `${title} against step`, x: { title: 'step' }, y, series, rules }} />
          </Panel>
        );
      })}
    </div>
  );
}

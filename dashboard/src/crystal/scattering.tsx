import type { ReactNode } from 'react';
import type { Crystal } from '../../../services/model/crystal.ts';
import { describeRingLimits } from '../../../services/model/ring-limits.ts';
import { Panel, Table } from '../parts/layout.tsx';
import { number } from '../text.ts';
import { PowderChart } from './powder-chart.tsx';
import { ringsOf } from './rings.ts';

const TERMS_SHOWN = 12;

/** Nothing for a state that has no peaks. */
export function Scattering({ crystal: { peaks, cell } }: { crystal: Partial<Crystal> }): ReactNode {
  if (!cell || !peaks?.length) return null;
  const rings = ringsOf(peaks, cell);
  const series = rings.slice(0, TERMS_SHOWN).map(({ term, ratio }) => term ?? ratio.toFixed(3));
  return (
    <Panel
      title="Scattering"
      note={`The rings of a powder. Each is the sum of its waves' squared amplitudes, as a share of the strongest, with no Lorentz factor. Widths are nominal. ${describeRingLimits(peaks)}`}
    >
      <div className="entry rings">
        <div className="stack">
          <PowderChart rings={rings} />
          {rings.length > 1 && (
            <p className="centred">
              q in the ratio {series.join(' : ')}
              {rings.length > series.length && ' : …'}
            </p>
          )}
        </div>
        <Table
          rows={rings}
          columns={[
            ['hkl'.slice(0, peaks[0].indices.length), ({ name }) => name],
            ['q', ({ q }) => number(q, 5), 'numeric'],
            ['q/q₁', ({ ratio }) => ratio.toFixed(4), 'numeric'],
            ['Waves', ({ multiplicity }) => multiplicity, 'numeric'],
            ['Intensity', ({ intensity }) => number(intensity, 3), 'numeric'],
          ]}
        />
      </div>
    </Panel>
  );
}

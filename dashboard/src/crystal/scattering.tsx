import type { ReactNode } from 'react';
import type { Crystal } from '../../../services/model/crystal.ts';
import { Panel, Table } from '../parts/layout.tsx';
import { number } from '../text.ts';
import { PowderChart } from './powder-chart.tsx';
import { ringsOf } from './rings.ts';

/** Nothing for a state that has no peaks. */
export function Scattering({ crystal: { peaks, cell } }: { crystal: Partial<Crystal> }): ReactNode {
  if (!cell || !peaks?.length) return null;
  const rings = ringsOf(peaks, cell);
  return (
    <Panel
      title="Scattering"
      note="The rings of a powder. Each is the sum of its waves' squared amplitudes, as a share of the strongest, with no Lorentz factor. Widths are nominal."
    >
      <div className="entry rings">
        <div className="stack">
          <PowderChart rings={rings} />
          {rings.length > 1 && (
            <p className="centred">
              q in the ratio {rings.map(({ term, ratio }) => term ?? ratio.toFixed(3)).join(' : ')}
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

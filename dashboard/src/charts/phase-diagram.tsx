import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import type { Campaign } from '../../../services/model/catalog.ts';
import type { PhaseDiagram } from '../../../services/model/findings.ts';
import { axesOf, type SweepAxis } from '../../../services/model/sweep.ts';
import { useAddressValue } from '../address.ts';
import { SLOW_MS, useJson } from '../api.ts';
import { Choice, Toggle } from '../parts/controls.tsx';
import { Panel, Table } from '../parts/layout.tsx';
import { Loaded } from '../parts/notices.tsx';
import { Pages, pageKey } from '../parts/pager.tsx';
import { capitalized, number, tick } from '../text.ts';
import { BranchChart } from './branch-chart.tsx';

const CROSSINGS_AT_ONCE = 15;

function AxisChoice({ axis: { name, values }, value }: { axis: SweepAxis; value: number }): ReactNode {
  const [, choose] = useAddressValue(name, '', pageKey('crossings'));
  return <Choice label={capitalized(name)} value={String(value)} onChange={choose} options={values.map(String)} />;
}

function Crossings({ diagram: { parameter, crossings } }: { diagram: PhaseDiagram }): ReactNode {
  return (
    <Pages name="crossings" items={crossings} size={CROSSINGS_AT_ONCE} noun="crossings">
      {(page) => (
        <Table
          rows={page.map((crossing) => ({ ...crossing, id: `${crossing.at} ${crossing.to}` }))}
          columns={[
            [
              `Crossing, in ${parameter}`,
              ({ at, between, isInterpolated }) =>
                isInterpolated ? number(at) : `between ${between.map(tick).join(' and ')}`,
            ],
            ['Lowest below it', ({ from }) => from],
            ['Lowest above it', ({ to }) => to],
          ]}
        />
      )}
    </Pages>
  );
}

/** One line of a sweep at a time. The URL holds its place on the other axes, under their names. */
export function PhaseDiagrams({ campaign }: { campaign: Campaign }): ReactNode {
  const query = useJson<{ phaseDiagrams: PhaseDiagram[] }>(
    `/campaigns/${campaign.id}/phases`,
    () => campaign.active && SLOW_MS,
  );
  const [address] = useSearchParams();
  const [branches, setBranches] = useAddressValue('branches');
  const [energies, setEnergies] = useAddressValue('energies');
  const view = { showsHigh: branches === 'all', isRelative: energies === 'relative' };
  const swept = axesOf(campaign.scope).filter(({ values }) => values.length > 1);
  const isChosen = ({ others }: PhaseDiagram): boolean =>
    others.every(({ name, value }) => !address.has(name) || address.get(name) === String(value));
  return (
    <Loaded query={query}>
      {({ phaseDiagrams }) => {
        const diagram = phaseDiagrams.find(isChosen) ?? phaseDiagrams[0];
        return (
          <Panel title="Phase diagram" note="Each point is a state's energy; hollow ones are saddles.">
            <div className="row">
              {diagram.others.flatMap(({ name, value }) =>
                swept
                  .filter((axis) => axis.name === name)
                  .map((axis) => <AxisChoice key={name} axis={axis} value={value} />),
              )}
              <Toggle
                label="Show the high branches too"
                value={view.showsHigh}
                onChange={(isOn) => setBranches(isOn ? 'all' : '')}
              />
              <Toggle
                label="Measure from the lowest"
                value={view.isRelative}
                onChange={(isOn) => setEnergies(isOn ? 'relative' : '')}
              />
            </div>
            {diagram.lowest.length > 0 ? (
              <BranchChart diagram={diagram} view={view} />
            ) : (
              <p className="note">No stable state has been found on this line.</p>
            )}
            {diagram.crossings.length > 0 && <Crossings diagram={diagram} />}
          </Panel>
        );
      }}
    </Loaded>
  );
}

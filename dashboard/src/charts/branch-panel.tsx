import type { ReactNode } from 'react';
import type { PhaseDiagram } from '../../../services/model/findings.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { placementOf } from '../../../services/pictures/phase-map/lines.ts';
import { useAddressValue } from '../address.ts';
import { Toggle } from '../parts/controls.tsx';
import { type Column, Panel, Table } from '../parts/layout.tsx';
import { Pages } from '../parts/pager.tsx';
import { energyName, number, tick, typesetName } from '../text.ts';
import { BranchChart } from './branch-chart.tsx';

const CROSSINGS_AT_ONCE = 15;

type Row = PhaseDiagram['crossings'][number] & { id: string };

function placeOf(crossing: Row): string {
  const placement = placementOf(crossing);
  if (placement === 'bracketed') return `between ${crossing.between.map(tick).join(' and ')}`;
  return placement === 'solved' ? `${number(crossing.at, 6)}, solved` : `${number(crossing.at)}, interpolated`;
}

function Crossings({ diagram: { parameter, crossings } }: { diagram: PhaseDiagram }): ReactNode {
  const columns: Column<Row>[] = [
    [`Crossing, in ${parameter}`, placeOf],
    ['Lowest below it', ({ from }) => typesetName(from)],
    ['Lowest above it', ({ to }) => typesetName(to)],
  ];
  if (crossings.some((crossing) => placementOf(crossing) === 'solved'))
    columns.push([
      'Energy density',
      ({ energyDensity: shared }) => shared !== undefined && number(shared, 7),
      'numeric',
    ]);
  return (
    <Pages name="crossings" items={crossings} size={CROSSINGS_AT_ONCE} noun="crossings">
      {(page) => <Table rows={page.map((each) => ({ ...each, id: `${each.at} ${each.to}` }))} columns={columns} />}
    </Pages>
  );
}

interface BranchPanelProps {
  diagram: PhaseDiagram;
  problem: ProblemJson;
  /** The menus that choose the line. */
  children: ReactNode;
}

/** The energies along one line of a sweep, and where they cross. */
export function BranchPanel({ diagram, problem, children }: BranchPanelProps): ReactNode {
  const [branches, setBranches] = useAddressValue('branches');
  // Relaxed crystals differ by far less than a sweep moves them all.
  const [energies, setEnergies] = useAddressValue('energies', problem.cell ? 'relative' : 'absolute');
  const view = { showsHigh: branches === 'all', isRelative: energies === 'relative' };
  return (
    <Panel
      title="Branches"
      note={`Each point is a state's ${energyName(problem)}${view.isRelative ? ', less the lowest there' : ''}. Hollow ones are saddles, and dashed branches are nowhere the lowest.`}
    >
      <div className="row">
        {children}
        <Toggle
          label="Show the high branches too"
          value={view.showsHigh}
          onChange={(isOn) => setBranches(isOn ? 'all' : '')}
        />
        <Toggle
          label="Measure from the lowest"
          value={view.isRelative}
          onChange={(isOn) => setEnergies(isOn ? 'relative' : 'absolute')}
        />
      </div>
      {diagram.lowest.length > 0 ? (
        <BranchChart diagram={diagram} view={view} problem={problem} />
      ) : (
        <p className="note">No stable state has been found on this line.</p>
      )}
      {diagram.crossings.length > 0 && <Crossings diagram={diagram} />}
    </Panel>
  );
}

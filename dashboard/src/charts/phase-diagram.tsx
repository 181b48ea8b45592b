import { type ReactNode, useMemo } from 'react';
import { useLocation, useSearchParams } from 'wouter';
import type { Campaign } from '../../../services/model/catalog.ts';
import type { Coverage, PhaseDiagram } from '../../../services/model/findings.ts';
import { type ProblemJson, valueIn } from '../../../services/model/problem-json.ts';
import { axesOf, type SweepAxis } from '../../../services/model/sweep.ts';
import { boundariesCsv } from '../../../services/pictures/phase-map/boundaries.ts';
import { phaseMaps } from '../../../services/pictures/phase-map/map.ts';
import { phaseStyles } from '../../../services/pictures/phase-map/styles.ts';
import { useAddressValue } from '../address.ts';
import { SLOW_MS, useJson } from '../api.ts';
import { Choice } from '../parts/controls.tsx';
import { Panel } from '../parts/layout.tsx';
import { Loaded } from '../parts/notices.tsx';
import { pageKey } from '../parts/pager.tsx';
import { capitalized, energyName } from '../text.ts';
import { BranchPanel } from './branch-panel.tsx';
import { PhaseMapView } from './phase-map.tsx';

type Place = PhaseDiagram['others'];

/** A formula's names are the user's, and could be those of the page's other choices. */
function addressKey({ energy }: ProblemJson, name: string): string {
  return energy === undefined ? name : `at-${name}`;
}

interface AxisChoiceProps {
  problem: ProblemJson;
  axis: SweepAxis;
  value: number;
}

function AxisChoice({ problem, axis: { name, values }, value }: AxisChoiceProps): ReactNode {
  const [, choose] = useAddressValue(addressKey(problem, name), '', pageKey('crossings'));
  const label = problem.energy === undefined ? capitalized(name) : name;
  return <Choice label={label} value={String(value)} onChange={choose} options={values.map(String)} />;
}

/** The URL holds the chosen map's and line's place on the other axes, under their names. */
function Panels({ campaign, diagrams }: { campaign: Campaign; diagrams: PhaseDiagram[] }): ReactNode {
  const { id, scope, problem } = campaign;
  const [address] = useSearchParams();
  const [, navigate] = useLocation();
  const problems = useJson<{ coverage: Coverage[] }>(`/campaigns/${id}/coverage`).data?.coverage;
  const maps = useMemo(() => phaseMaps(scope, diagrams, problem), [scope, diagrams, problem]);
  const styles = useMemo(() => phaseStyles(diagrams), [diagrams]);
  const isChosen = (place: Place): boolean =>
    place.every(({ name, value }) => [null, String(value)].includes(address.get(addressKey(problem, name))));
  const map = maps.find(({ held }) => isChosen(held)) ?? maps[0];
  const diagram = diagrams.find(({ others }) => isChosen(others)) ?? diagrams[0];
  const menus = (place: Place): ReactNode =>
    place.flatMap(({ name, value }) =>
      axesOf(scope)
        .filter((axis) => axis.name === name && axis.values.length > 1)
        .map((axis) => <AxisChoice key={name} problem={problem} axis={axis} value={value} />),
    );
  const open = (point: Record<string, number>): void => {
    const found = problems?.find((each) =>
      Object.entries(point).every(([key, value]) => valueIn(each.problem, key) === value),
    );
    if (found) navigate(`/problems/${found.problemId}`);
  };
  return (
    <>
      <Panel title="Phase diagram" note={`The stable state of lowest ${energyName(problem)}, of those found.`}>
        <div className="row">{menus(map.held)}</div>
        <PhaseMapView map={map} styles={styles} onOpen={open} csv={() => boundariesCsv(diagrams)} />
      </Panel>
      <BranchPanel diagram={diagram} problem={problem}>
        {menus(diagram.others.filter(({ name }) => name === map.up?.name))}
      </BranchPanel>
    </>
  );
}

export function PhaseDiagrams({ campaign }: { campaign: Campaign }): ReactNode {
  const query = useJson<{ phaseDiagrams: PhaseDiagram[] }>(
    `/campaigns/${campaign.id}/phases`,
    () => campaign.active && SLOW_MS,
  );
  return (
    <Loaded query={query}>{({ phaseDiagrams }) => <Panels campaign={campaign} diagrams={phaseDiagrams} />}</Loaded>
  );
}

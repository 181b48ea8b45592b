import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { reduce } from '../../../services/functional/reduced.ts';
import { functionalOf } from '../../../services/functional/registry.ts';
import type { State } from '../../../services/model/catalog.ts';
import { describeEarlier, describeMeasured, plural } from '../../../services/model/describe.ts';
import type { Gallery } from '../../../services/model/overviews.ts';
import { AXIS_NAMES, MAX_GRID_DIM } from '../../../services/model/problem.ts';
import { type ProblemJson, problemFrom } from '../../../services/model/problem-json.ts';
import { pick, sampledAxes } from '../../../services/model/section.ts';
import type { Phase } from '../../../services/model/topology.ts';
import { hasShape } from '../../../services/model/walls.ts';
import { pathTo, useJson, withQuery } from '../api.ts';
import { CrystalPanel } from '../crystal/crystal-panel.tsx';
import { Scattering } from '../crystal/scattering.tsx';
import { FieldView } from '../fields/field-view.tsx';
import { FieldSwitch } from '../fields/shown-field.tsx';
import { PLAIN_TILING, type Tiling } from '../fields/tiling.tsx';
import { Formula } from '../formula/formula.tsx';
import { StateLinks } from '../graph/sections.tsx';
import { StabilityBadge, Swatch } from '../parts/badges.tsx';
import { Facts, Heading, Panel } from '../parts/layout.tsx';
import { CommandLine, Loaded } from '../parts/notices.tsx';
import { ProblemLink } from '../parts/problem-link.tsx';
import { RunTable } from '../parts/run-table.tsx';
import { StateFields } from '../parts/state-fields.tsx';
import { Origins } from '../parts/state-origins.tsx';
import { capitalized, count, energyName, gap, number, percent, sides, stateTitle } from '../text.ts';

/** A relaxed crystal is stored as one cell, which in a plane shows little of the pattern. */
function tilingOf({ problem, cell }: State): Tiling {
  if (!cell?.lengths.length) return PLAIN_TILING;
  return problem.dim === 2 ? { first: problem.cell ? 3 : 1, most: 8 } : { first: 1, most: 4 };
}

function Energy({ state }: { state: State }): ReactNode {
  const { energy, energyError, gradientEnergy, bulkEnergy } = state;
  const others = useJson<Gallery>(withQuery('/gallery', { problemId: state.problemId })).data?.problems[0]?.states;
  const [lowest, rank] = [others?.[0].energy, others?.find(({ id }) => id === state.id)?.rank];
  // Parts of opposite signs are no shares of their sum.
  const hasShares = energy > 0 && Math.min(gradientEnergy, bulkEnergy) >= 0;
  const part = (value: number): string => number(value, 6) + (hasShares ? ` (${percent(value / energy)})` : '');
  const stated = problemFrom(state.problem);
  const { gradientCoefficient, general } = reduce(stated);
  const quadratic = general || gradientCoefficient !== undefined ? 'Gradient part' : 'Quadratic part';
  // A free field's potential is zero in every steady state.
  const potentials = Object.entries(state.chemicalPotentials ?? {}).map(([name, value]) => [
    `Chemical potential of ${name}`,
    number(value, 5),
  ]);
  const hasOneMean = stated.fields.length === 1 && stated.fields[0].mass !== undefined;
  return (
    <Panel title={capitalized(energyName(state.problem))}>
      <Formula problem={state.problem} />
      <p className="split">
        <strong className="figure">
          {energyError === undefined ? number(energy, 9) : describeMeasured(energy, energyError)}
        </strong>
        <span>
          {lowest !== undefined && `${gap(energy, lowest)} ${energy === lowest ? 'found' : 'above the lowest'}`}
        </span>
      </p>
      <Facts
        of={{
          Rank: rank && (
            <Link href={`/problems/${state.problemId}?view-${state.problemId}=table`}>
              {count(rank)} of {count(Number(others?.length))}
            </Link>
          ),
          'Energy density': !state.problem.cell && number(state.energyDensity, 7),
          [quadratic]: part(gradientEnergy),
          'Bulk part': part(bulkEnergy),
          'Chemical potential': hasOneMean && number(state.chemicalPotential, 5),
          ...Object.fromEntries(potentials),
          Residual: number(state.residual, 2),
          [state.stability !== 'unknown' ? 'Grid' : 'Drawn from samples']: pick(
            state.grid,
            sampledAxes({ shape: state.grid }),
          ).join(' × '),
          'Before it improved': describeEarlier(state),
        }}
      />
      {state.isCoarse && (
        <>
          <p className="note">
            This grid is coarser than the default, so the energy and the verdict can be wrong. To check and mend them:
          </p>
          <CommandLine words={`converge ${state.id}`} />
        </>
      )}
    </Panel>
  );
}

function Stability({ state }: { state: State }): ReactNode {
  const { eigenvalues, noise, softModes, morseIndex, morseIndexIsLowerBound, judgedIn } = state;
  if (state.stability === 'unknown')
    return (
      <Panel title="Stability">
        <p className="note">
          Unknown. This entry is a network that no grid has refined or certified. It may be a saddle, and its energy,
          given with one standard error, is an upper bound.
        </p>
      </Panel>
    );
  return (
    <Panel
      title="Stability"
      note={judgedIn && 'Against changes of the cell, and of the field in this box. Longer waves are not tested.'}
    >
      <Facts
        of={{
          'Judged in a box': judgedIn && sides(judgedIn),
          'Lowest eigenvalues': eigenvalues
            .slice(0, 6)
            .map((value) => number(value, 3))
            .join(', '),
          'Counted as zero below': number(noise, 2),
          'Morse index': `${morseIndexIsLowerBound ? 'at least ' : ''}${morseIndex}`,
          'Soft modes': softModes > 0 && `${softModes}, so this entry stands for a family`,
        }}
      />
    </Panel>
  );
}

function describePhase({ volumeFraction, ranks, contacts }: Phase): string {
  // Between walls the ranks are those of the mirrored field, and only the contacts are of the box.
  if (contacts)
    return `${percent(volumeFraction)}, ${plural(contacts.length, 'piece')}, ${contacts.filter(Boolean).length} touching a wall`;
  if (ranks.length === 0) return percent(volumeFraction);
  const wraps = [...new Set(ranks)].join(' or ');
  const extent = wraps === '0' ? 'bounded' : `wrapping ${wraps} ${wraps === '1' ? 'way' : 'ways'}`;
  return `${percent(volumeFraction)}, ${plural(ranks.length, 'piece')}, ${extent}`;
}

function hasSeveralFields(problem: ProblemJson): boolean {
  return problemFrom(problem).fields.length > 1;
}

/** A name that opens with the variable keeps its case. */
function phaseLabel(problem: ProblemJson, { sign }: Phase): string {
  if (hasSeveralFields(problem)) return sign > 0 ? 'Where it is high' : 'Where it is low';
  const { phaseNames, variable } = functionalOf(problemFrom(problem));
  const name = phaseNames[Number(sign > 0)].replace(' -', ' −');
  return problem.energy !== undefined || name.startsWith(`${variable}-`) ? name : capitalized(name);
}

function Shape({ state: { topology, problem, through, defects, pattern, contactAngle } }: { state: State }): ReactNode {
  const isInBox = !hasShape(problemFrom(problem));
  const notes = [
    hasSeveralFields(problem) &&
      topology.phases.length > 0 &&
      'Of one field: the first that varies at least half as much as any, each on its own scale.',
    topology.varies
      ? 'Pieces are those of the pattern on the axes that it varies along.'
      : problem.cell && 'Of the box that it is stored in.',
  ];
  return (
    <Panel title="Topology" note={notes.filter(Boolean).join(' ')}>
      <Facts
        of={{
          'Varies along': topology.varies && (pick(AXIS_NAMES, topology.varies).join(', ') || 'no axis'),
          'Section through': through?.map((at) => number(at, 3)).join(', '),
          Morphology: (
            <>
              <Swatch morphology={topology.morphology} />
              {topology.morphology}
              {topology.hasJunctions && ', with junctions'}
            </>
          ),
          'Measured contact angle': contactAngle !== undefined && `${contactAngle.toFixed(1)}°, inside the high phase`,
          Defects: defects?.toString(),
          'Spacing of the pattern': pattern && number(pattern.spacing, 3),
          [['Interfaces', 'Interface length'][problem.dim - 1] ?? 'Interface area']:
            isInBox && Number(topology.area.toPrecision(4)),
          [`Euler characteristic${topology.walls ? ', when mirrored' : ''}`]:
            isInBox && problem.dim === 3 && String(topology.eulerCharacteristic).replace('-', '−'),
          ...Object.fromEntries(topology.phases.map((phase) => [phaseLabel(problem, phase), describePhase(phase)])),
        }}
      />
    </Panel>
  );
}

export function StatePage({ id }: { id: string }): ReactNode {
  const query = useJson<{ state: State }>(pathTo`/states/${id}`);
  return (
    <Loaded query={query}>
      {({ state }) => (
        <>
          <Heading
            title={stateTitle(state.name, state.problem)}
            above={
              <>
                <ProblemLink id={state.problemId} problem={state.problem} /> · {state.id}
              </>
            }
          >
            <StabilityBadge state={state} />
            {!state.problem.cell && state.problem.dim <= MAX_GRID_DIM && (
              <Link className="button" href={`/compare?a=${state.id}`}>
                Compare with…
              </Link>
            )}
          </Heading>
          <div className="entry">
            <div className="stack fills">
              <section className="panel">
                <FieldSwitch problem={state.problem} />
                <FieldView
                  path={`/states/${state.id}/field`}
                  problem={state.problem}
                  tiling={tilingOf(state)}
                  pattern={state.pattern}
                  isLarge
                />
              </section>
              <StateFields state={state} />
              <CrystalPanel state={state} />
            </div>
            <div className="stack">
              <Energy state={state} />
              <Stability state={state} />
              <Shape state={state} />
            </div>
          </div>
          <Scattering crystal={state} />
          <StateLinks state={state} />
          <Origins state={state} />
          <Panel
            title={`${plural(state.hits, 'run')} ended here`}
            note={
              state.visits > 0 ? `${plural(state.visits, 'run')} landed on this saddle and went on down.` : undefined
            }
          >
            {state.hits > 0 ? (
              <RunTable query={{ stateId: state.id }} />
            ) : (
              <Link href={`/runs/${state.foundBy}`}>The first of them</Link>
            )}
          </Panel>
        </>
      )}
    </Loaded>
  );
}

import { type ReactNode, useMemo } from 'react';
import { Link } from 'wouter';
import type { Campaign, ProblemEntry, Run, State } from '../../../services/model/catalog.ts';
import { describeCrystal } from '../../../services/model/describe-crystal.ts';
import { describeStart } from '../../../services/model/describe-start.ts';
import type { HistoryPoint } from '../../../services/model/outcomes.ts';
import { MAX_GRID_DIM } from '../../../services/model/problem.ts';
import { type ProblemJson, problemFrom } from '../../../services/model/problem-json.ts';
import { LIVE_MS, pathTo, useJson } from '../api.ts';
import { History } from '../charts/history.tsx';
import { AlignedView } from '../fields/aligned-view.tsx';
import { FieldView } from '../fields/field-view.tsx';
import { FieldSwitch } from '../fields/shown-field.tsx';
import { Badge } from '../parts/badges.tsx';
import { Facts, Heading, Panel } from '../parts/layout.tsx';
import { Loaded } from '../parts/notices.tsx';
import { ProblemLink } from '../parts/problem-link.tsx';
import { capitalized, energyName, number, sides, stateTitle } from '../text.ts';

const UNMOVED = 'As the catalog holds its state, which may be shifted or turned from where this run had it.';

type FullRun = Run & { history: HistoryPoint[] };

/** Under a relaxed cell, a run ends as its state does, in that state's own box. */
function RelaxedField({ stateId }: { stateId: string }): ReactNode {
  const query = useJson<{ state: State }>(`/states/${stateId}`);
  return (
    <Loaded query={query}>
      {({ state }) => <FieldView path={`/states/${stateId}/field`} problem={state.problem} />}
    </Loaded>
  );
}

function StageField({ run, stage, problem }: { run: Run; stage: string; problem: ProblemJson }): ReactNode {
  const { id, stateId, lengths } = run;
  const boxed = useMemo(() => (lengths ? { ...problem, lengths, cell: undefined } : problem), [problem, lengths]);
  if (problem.cell && stage === 'refined' && stateId) return <RelaxedField stateId={stateId} />;
  if (boxed.cell) return <p className="note">The field that it started from is gone.</p>;
  if (stage === 'refined' && stateId)
    return <AlignedView stateId={stateId} alignment={run.alignment} path={`/runs/${id}/${stage}`} problem={boxed} />;
  return <FieldView path={`/runs/${id}/${stage}`} problem={boxed} />;
}

function Origin({ run }: { run: Run }): ReactNode {
  const text = describeStart(run);
  return run.sourceStateId ? <Link href={`/states/${run.sourceStateId}`}>{text}</Link> : text;
}

function Details({ run }: { run: FullRun }): ReactNode {
  const { campaignId, network, stateId, energy, residual } = run;
  const campaign = useJson<{ campaign: Campaign }>(`/campaigns/${campaignId}`).data?.campaign;
  const problem = useJson<{ problem: ProblemEntry }>(`/problems/${run.problemId}`).data?.problem.problem;
  const quantity = capitalized(energyName(problem ?? {}));
  const keepsMass = !problem || problemFrom(problem).fields.some(({ mass }) => mass !== undefined);
  const isUnmoved = problem?.cell || (problem?.dim ?? 0) > MAX_GRID_DIM || campaign?.settings.method === 'network';
  const stages = [
    { stage: 'initial', exists: true },
    { stage: 'trained', exists: network !== undefined },
    { stage: 'refined', exists: stateId !== undefined },
  ].filter(({ stage }) => stage !== 'trained' || run.origin === 'random');
  return (
    <>
      <Heading
        title={`Run ${run.index}`}
        above={
          <>
            <Link href={`/campaigns/${campaignId}`}>{campaign?.name || campaignId}</Link>
            {problem && (
              <>
                {' '}
                · <ProblemLink id={run.problemId} problem={problem} />
              </>
            )}
          </>
        }
      >
        <Badge kind={run.status} />
        {stateId && (
          <Link className="button" href={`/states/${stateId}`}>
            {stateTitle(run.orientation ?? stateId, problem)}
          </Link>
        )}
      </Heading>
      {run.reason && <p className="warning">{capitalized(run.reason)}</p>}
      {run.retrainedOn && run.retrainedOn !== run.engine && (
        <p className="warning">
          Its network was not kept. It has been trained again on {run.retrainedOn}, and not {run.engine}, so the trained
          field and the history may differ from the run's own.
        </p>
      )}
      {run.warnings?.map((warning) => (
        <p key={warning} className="warning">
          {warning}
        </p>
      ))}
      {problem && <FieldSwitch problem={problem} />}
      <div className={stages.length < 3 ? 'columns' : 'columns thirds'}>
        {stages.map(({ stage, exists }) => (
          <Panel
            key={stage}
            title={`${capitalized(stage)} field`}
            note={stage === 'refined' && isUnmoved ? UNMOVED : undefined}
          >
            {exists ? (
              problem && <StageField run={run} stage={stage} problem={problem} />
            ) : (
              <p className="note">This run has none{run.status === 'pending' && ' yet'}.</p>
            )}
          </Panel>
        ))}
      </div>
      {run.history.length > 0 && <History run={run} quantity={quantity} keepsMass={keepsMass} />}
      <div className="columns thirds">
        <Panel title="Start">
          <Facts
            of={{
              Origin: <Origin run={run} />,
              'Your own start': run.ownStart,
              Box: run.lengths && sides(run.lengths),
              Features: run.features,
              Engine: run.engine,
              Seed: run.seed,
              Seconds: run.seconds.toFixed(2),
            }}
          />
        </Panel>
        {run.input && (
          <Panel title="Imported field">
            <Facts
              of={{
                Steady: run.input.wasSteady ? 'yes' : 'no, it relaxed',
                Crystal: run.input.crystal && describeCrystal(run.input.crystal),
                [quantity]: number(run.input.energy, 7),
                Residual: number(run.input.residual, 2),
                'L2 from where it first rested': number(run.input.distance, 3),
              }}
            />
          </Panel>
        )}
        {network && (
          <Panel title="Network, on the grid">
            <Facts
              of={{
                [quantity]: number(network.energy, 7),
                'Mass error': keepsMass && number(network.massError, 2),
                'L2 from where it first rested': number(network.distance, 3),
                'L∞ from where it first rested': number(network.maxDistance, 3),
                'Jump at the seam': network.seamJump > 0 && number(network.seamJump, 2),
              }}
            />
          </Panel>
        )}
        {energy !== undefined && (
          <Panel title="Refinement">
            <Facts
              of={{
                [quantity]: number(energy, 9),
                Residual: residual !== undefined && number(residual, 2),
                Steps: run.refineSteps,
                'L2 from the stored state': !problem?.cell && run.distance !== undefined && number(run.distance, 2),
                'Saddles left':
                  run.saddles.length > 0 &&
                  [...new Set(run.saddles)].map((saddle) => (
                    <Link key={saddle} href={`/states/${saddle}`}>
                      {saddle}{' '}
                    </Link>
                  )),
              }}
            />
          </Panel>
        )}
      </div>
    </>
  );
}

export function RunPage({ id }: { id: string }): ReactNode {
  const query = useJson<{ run: FullRun }>(pathTo`/runs/${id}`, (data) => data?.run.status === 'pending' && LIVE_MS);
  return <Loaded query={query}>{({ run }) => <Details run={run} />}</Loaded>;
}

import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { GalleryProblem, GallerySweep, StateCard } from '../../../services/model/overviews.ts';
import { problemCount, type Scope } from '../../../services/model/sweep.ts';
import { EnergyLevels } from '../charts/energy-levels.tsx';
import { count, counted, energyName, pointTitle, problemTitle } from '../text.ts';
import { Pages } from './pager.tsx';
import { StateCards } from './state-cards.tsx';

export const PROBLEMS_AT_ONCE = 6;

export type CardOrder = (a: StateCard, b: StateCard) => number;

export interface FilteredProblem extends GalleryProblem {
  /** The states that fit the filters. */
  shown: StateCard[];
}

interface ProblemSectionProps {
  filtered: FilteredProblem;
  order?: CardOrder;
  /** Of the sweep that it is shown in. */
  scope?: Scope;
}

export function ProblemSection({
  filtered: { id, problem, states, shown },
  order,
  scope,
}: ProblemSectionProps): ReactNode {
  const hits = states.reduce((total, state) => total + state.hits, 0);
  const Title = scope ? 'h3' : 'h2';
  return (
    <section className="problem">
      <header className="row">
        <Title>
          <Link href={`/problems/${id}`}>{scope ? pointTitle(problem, scope) : problemTitle(problem)}</Link>
        </Title>
        <span className="note">
          {shown.length < states.length && `${count(shown.length)} of `}
          {counted(states.length, 'state')} from {counted(hits, 'run')}
        </span>
      </header>
      <div className="gallery">
        <EnergyLevels states={shown} quantity={energyName(problem)} />
        <StateCards problem={problem} problemId={id} shown={shown} all={states} order={order} />
      </div>
    </section>
  );
}

interface SweepSectionProps {
  sweep: GallerySweep;
  problems: FilteredProblem[];
  order?: CardOrder;
}

/** It has pages of its own, so that a long sweep does not bury the rest of the catalog. */
export function SweepSection({
  sweep: { campaignId, name, problem, scope },
  problems,
  order,
}: SweepSectionProps): ReactNode {
  const title = problemTitle(problem, scope);
  const total = problemCount(scope);
  return (
    <section className="sweep">
      <header className="row">
        <h2>
          <Link href={`/campaigns/${campaignId}`}>{name || title}</Link>
        </h2>
        <span className="note">
          {name && `${title} · `}
          {problems.length < total
            ? `${count(problems.length)} of the ${counted(total, 'problem')} of a sweep`
            : `a sweep of ${counted(total, 'problem')}`}
        </span>
      </header>
      <Pages name={campaignId} items={problems} size={PROBLEMS_AT_ONCE} noun="problems of this sweep">
        {(page) => page.map((each) => <ProblemSection key={each.id} filtered={each} order={order} scope={scope} />)}
      </Pages>
    </section>
  );
}

import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Campaign } from '../../../services/model/catalog.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { isSweep } from '../../../services/model/sweep.ts';
import { problemTitle } from '../text.ts';

export function ProblemLink({ id, problem }: { id: string; problem: ProblemJson }): ReactNode {
  return <Link href={`/problems/${id}`}>{problemTitle(problem)}</Link>;
}

/** A sweep has many problems, so it leads to them in the catalog. */
export function ScopeLink({ campaign: { id, problemId, problem, scope } }: { campaign: Campaign }): ReactNode {
  if (!isSweep(scope)) return <ProblemLink id={problemId} problem={problem} />;
  return <Link href={`/?campaign=${id}`}>{problemTitle(problem, scope)}</Link>;
}

import type { ReactNode } from 'react';
import { functionalNamed } from '../../../services/functional/registry.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';

const NO_BREAK = '\u00a0';
const JOINER = '\u2060';

export function Formula({ problem }: { problem: ProblemJson }): ReactNode {
  const { variable, formula } = functionalNamed(problem.functional);
  // A line breaks only between terms.
  const unbroken = formula
    .replace(/\([^()]*\)/g, (group) => group.replaceAll(' ', NO_BREAK))
    .replace(/ (?![+−] )/g, NO_BREAK)
    .replace(/\|(?=\S)/g, `|${JOINER}`);
  // Odd parts are exponents, which plain text writes as ^(…).
  const parts = unbroken
    .split(/\^\((.*?)\)/)
    .map((part, index) => (index % 2 === 0 ? part : <sup key={part}>{part}</sup>));
  return (
    <p className="formula">
      E[{variable}] = ∫ [&nbsp;{parts}&nbsp;]&nbsp;dx
    </p>
  );
}

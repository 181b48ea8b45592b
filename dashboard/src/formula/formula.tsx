import type { ReactNode } from 'react';
import { functionalNamed } from '../../../services/functional/registry.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { Definition, Integral } from './typeset.tsx';

const NO_BREAK = '\u00a0';
const JOINER = '\u2060';

function BuiltIn({ name }: { name: string }): ReactNode {
  const { variable, formula } = functionalNamed(name);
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
    <p>
      E[{variable}] = ∫ [&nbsp;{parts}&nbsp;]&nbsp;dx
    </p>
  );
}

export function Formula({ problem }: { problem: ProblemJson }): ReactNode {
  const { functional, energy, fields = {}, define = {} } = problem;
  return (
    <div className="formula">
      {energy === undefined ? (
        <BuiltIn name={functional} />
      ) : (
        <Integral fields={Object.keys(fields).sort()} density={energy} />
      )}
      {Object.entries(define).map(([name, text]) => (
        <Definition key={name} name={name} text={text} />
      ))}
    </div>
  );
}

import type { ReactNode } from 'react';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { useAddressValue } from '../address.ts';

function namesToChoose({ fields = {} }: ProblemJson): string[] {
  const names = Object.keys(fields).sort();
  return names.length > 1 ? names : [];
}

/** The field that the address asks for. Without one, or if this problem lacks it, all are shown together. */
export function useShownField(problem: ProblemJson): string | undefined {
  const [asked] = useAddressValue('field');
  return namesToChoose(problem).find((name) => name === asked);
}

/** It switches every picture on its page. Nothing for a problem with one field. */
export function FieldSwitch({ problem }: { problem: ProblemJson }): ReactNode {
  const [, choose] = useAddressValue('field');
  const shown = useShownField(problem) ?? '';
  const names = namesToChoose(problem);
  if (names.length === 0) return null;
  return (
    <fieldset className="switch" aria-label="Fields shown">
      {['', ...names].map((name) => (
        <button key={name} type="button" aria-pressed={name === shown} onClick={() => choose(name)}>
          {name ? <var>{name}</var> : 'Together'}
        </button>
      ))}
    </fieldset>
  );
}

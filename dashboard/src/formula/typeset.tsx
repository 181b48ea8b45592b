import { type ReactNode, useMemo } from 'react';
import { type Element, element } from '../../../services/formats/xml.ts';
import { parse } from '../../../services/formula/parse.ts';
import { typesetName, typesetTerms } from '../../../services/pictures/typeset.ts';
import { mounted } from '../charts/mounted.ts';

const math = (...children: Element[]): Element => element('math', { displaystyle: 'true' }, ...children);
const sign = (text: string): Element => element('mo', { stretchy: 'false' }, text);

function listOf(names: readonly string[]): Element[] {
  return names.flatMap((name, place) => (place > 0 ? [sign(','), typesetName(name)] : [typesetName(name)]));
}

/** Each piece is a formula of its own, since browsers break no line within one. */
function Pieces({ of }: { of: readonly Element[] }): ReactNode {
  return mounted(element('div', { class: 'equation' }, ...of.map((piece) => math(piece))));
}

export function Integral({ fields, density }: { fields: readonly string[]; density: string }): ReactNode {
  const terms = useMemo(() => typesetTerms(parse(density)), [density]);
  const row = (...children: Element[]): Element => element('mrow', {}, ...children);
  const bracket = (text: string): Element => element('mo', { class: 'bracket', stretchy: 'false' }, text);
  const energy = row(element('mi', {}, 'E'), sign('['), ...listOf(fields), sign(']'));
  const opening = row(energy, sign('='), element('mo', { largeop: 'true' }, '∫'), bracket('['));
  const closing = row(bracket(']'), element('mi', { mathvariant: 'normal' }, 'd'), element('mi', {}, 'x'));
  return <Pieces of={[opening, ...terms.with(-1, row(terms[terms.length - 1], closing))]} />;
}

export function Definition({ name, text }: { name: string; text: string }): ReactNode {
  const terms = useMemo(() => typesetTerms(parse(text)), [text]);
  return <Pieces of={[element('mrow', {}, typesetName(name), element('mo', { form: 'infix' }, '=')), ...terms]} />;
}

export function Letter({ name }: { name: string }): ReactNode {
  return mounted(math(typesetName(name)));
}

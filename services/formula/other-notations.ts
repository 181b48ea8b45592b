// What to write here, in place of what a paper or another program has.
import { nearestTo } from '../model/suggestion.ts';
import { quoted } from './pointed-error.ts';
import { FUNCTIONS } from './vocabulary.ts';

const GRADIENTS = 'Write |∇u|² as grad2(u), ∇u·∇v as grad2(u, v), ∇²u as lap(u), and ∂u/∂x as dx(u).';

const SIGNS: [RegExp, string][] = [
  [/[∇∂∆△]/, GRADIENTS],
  [/[|‖∣]/, 'Write |f| as abs(f), and |∇u|² as grad2(u).'],
  [/[\\$]/, 'LaTeX is not read. Write \\frac{\\kappa}{2} |\\nabla u|^2 as kappa/2*grad2(u).'],
  [/[[\]{}]/, 'Use round brackets.'],
  [/[=∫:]/, 'Give only the expression, with no name or integral before it.'],
  [/[<>?]/, 'There are no conditions. Use min, max or tanh.'],
  [/√/, 'Write sqrt(f).'],
  [/[½¼¾⅓]/, 'Write a fraction with a slash, as in 1/2.'],
  [/['′]/, 'Write a derivative as dx(u), and leave out any quotes.'],
  [/[#%!]/, 'A formula cannot hold a comment.'],
  [/[.]/, 'Every operation already acts on whole fields, so leave out the dot.'],
  [/[_]/, 'A name begins with a letter.'],
];

export function complaintOfSign(sign: string): string {
  const code = `U+${Number(sign.codePointAt(0)).toString(16).toUpperCase().padStart(4, '0')}`;
  const advice = SIGNS.find(([pattern]) => pattern.test(sign))?.[1] ?? 'The operators are + - * / and ^.';
  return /[\p{C}\p{M}]/u.test(sign)
    ? `the character ${code} has no meaning in a formula, and may be invisible. Type this part again.`
    : `${quoted(sign)} has no meaning in a formula. ${advice}`;
}

const FOREIGN_NAMES: [RegExp, string][] = [
  [/^(ln|alog|dlog)$/i, 'Did you mean "log"? It is the natural logarithm.'],
  [/^(laplac(e|ian)|(del|nabla)2|Δ.?)$/i, 'Did you mean "lap", as in lap(u)?'],
  [/^(grad|gradient|nabla|div|dot|inner|norm|diff)$/i, `Did you mean "grad2"? ${GRADIENTS}`],
  [/^(pow|power|square)$/i, 'Write a power as f^2.'],
  [/^log(10|2)$/, 'There is only the natural "log". Divide it by log(10) or log(2).'],
  [/^tan$/, 'Write it as sin(f)/cos(f).'],
  [/^(sinh|cosh|sech)$/, 'Write it with "exp": cosh(f) is (exp(f) + exp(-f))/2.'],
  [/^(a|arc)(sin|cos|tan)[h2]?$/, `The functions are ${[...FUNCTIONS.keys()].join(', ')}.`],
  [/^(minimum|maximum)$/, 'Did you mean "min" or "max"?'],
];

export function adviceOnForeignName(name: string): string | undefined {
  return FOREIGN_NAMES.find(([pattern]) => pattern.test(name))?.[1];
}

const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega'.split(
    ' ',
  );

/** "κ₁" and "Kappa_1" are both "kappa1". */
function spelt(name: string): string {
  const plain = name.normalize('NFKC').toLowerCase().replaceAll('_', '');
  return plain.replace(/[α-ω]/g, (letter) => GREEK[letter.charCodeAt(0) - 'α'.charCodeAt(0)]).replace('epsilon', 'eps');
}

/** Such as "uv" for u*v, "u2" for u^2, and "u_x" for dx(u). */
function runTogether(name: string, known: readonly string[]): string | undefined {
  for (const first of known.filter((each) => name.startsWith(each))) {
    const rest = name.slice(first.length);
    if (/^_[xyzw]$/.test(rest)) return `d${rest[1]}(${first})`;
    if (known.includes(rest) || FUNCTIONS.has(rest)) return `${first}*${rest}`;
    if (/^[2-9]$/.test(rest)) return `${first}^${rest}`;
  }
  return undefined;
}

/** Which of the `known` names was meant. Any one letter is near any other, so those are not guessed at. */
export function meantBy(name: string, known: readonly string[]): string | undefined {
  const same = known.find((each) => spelt(each) === spelt(name));
  const longer = known.filter((each) => each.length > 1);
  return same ?? runTogether(name, known) ?? (name.length > 1 ? nearestTo(name, longer) : undefined);
}

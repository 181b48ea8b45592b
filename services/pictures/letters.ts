// The dashboard imports this too, so it must not need Node.

const NAMES =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi psi omega';
const LETTERS = 'αβγδεζηθικλμνξοπρστυφχψω';
/** The others look like Latin capitals, which may be names too. */
const CAPITALS = 'ΓΔΘΛΞΠΣΦΨΩ';

const GREEK = new Map([
  ['eps', 'ϵ'],
  ...NAMES.split(' ').flatMap((name, index): [string, string][] => {
    const capital = LETTERS[index].toUpperCase();
    const small: [string, string] = [name, LETTERS[index]];
    return CAPITALS.includes(capital) ? [small, [name[0].toUpperCase() + name.slice(1), capital]] : [small];
  }),
]);

/** The Greek letter that a name spells, or else the name. */
export function letterFor(name: string): string {
  return GREEK.get(name) ?? name;
}

// Whether each name in a formula means something where it stands.
import { InputError } from '../model/errors.ts';
import { GRID_AXIS_NAMES } from '../model/problem.ts';
import { adviceOnForeignName, meantBy } from './other-notations.ts';
import { parse, TOO_DEEP } from './parse.ts';
import { type Passage, pointedError } from './pointed-error.ts';
import { partsOf, type Syntax } from './syntax.ts';
import { FUNCTIONS, lengthOf, MOST_DEPTH, MOST_LENGTH, WAVE_NUMBER } from './vocabulary.ts';

/** What the names in a formula stand for. */
export interface Names {
  dim: number;
  fields: readonly string[];
  parameters: Readonly<Record<string, number>>;
  define?: Readonly<Record<string, string>>;
}

/** A symbol is a function of the wave number alone, and a start or a held value one of position alone. */
type Setting = 'energy' | 'symbol' | 'start' | 'wall' | 'value' | 'shape';
type Named = Extract<Syntax, { kind: 'name' }>;
type Call = Extract<Syntax, { kind: 'call' }>;

const ONLY = {
  symbol: "A filter's symbol may hold only k, numbers and parameters.",
  wall: "A wall's energy may hold fields, positions, numbers and parameters, but no derivative or filter.",
  value: 'A held value may hold only positions, numbers and parameters.',
  shape: 'A shape may hold only positions, numbers and parameters.',
  start: 'A start may hold only positions, numbers and parameters.',
};

class Checker {
  readonly used = new Set<string>();
  /** By definition and setting. */
  private readonly depths = new Map<string, number>();
  /** The definitions that are being read, outermost first. */
  private readonly open: string[] = [];
  private length = 0;

  constructor(private readonly names: Names) {}

  /** Returns how deep its deepest name lies. */
  check(passage: Passage, setting: Setting, outside: number, isNew: boolean): number {
    const syntax = parse(passage.text, passage.label);
    if (isNew) this.length += lengthOf(passage.text);
    if (this.length > MOST_LENGTH)
      throw new InputError(
        `The formula and its definitions are too long. The limit is ${MOST_LENGTH} characters in all, spaces aside. Write it with fewer terms.`,
      );
    const inSymbols = new Set<Syntax>();
    let deepest = 0;
    for (const part of partsOf(syntax)) {
      const here = inSymbols.has(part) ? 'symbol' : setting;
      const complaint =
        (part.kind === 'call' && this.complaintOfCall(part, here)) ||
        (part.kind === 'name' && this.complaintOfName(part, here, setting === 'symbol'));
      if (complaint) throw pointedError(passage, part.at, complaint);
      if (part.kind === 'call' && part.name === 'filter')
        for (const each of partsOf(part.operands[1])) inSymbols.add(each);
      if (part.kind !== 'name') continue;
      deepest = Math.max(deepest, this.depthOf(part, here, outside));
      if (outside + deepest > MOST_DEPTH) throw pointedError(passage, part.at, TOO_DEEP);
    }
    return deepest;
  }

  private depthOf({ name, depth = 0 }: Named, setting: Setting, outside: number): number {
    if (setting === 'symbol' && name === WAVE_NUMBER) return depth;
    const isNew = !this.used.has(name);
    this.used.add(name);
    if (this.kindOf(name) !== 'definition') return depth;
    const key = `${name} ${setting}`;
    if (outside + depth >= MOST_DEPTH) return depth + 1;
    if (!this.depths.has(key)) {
      this.open.push(name);
      const passage = { label: `define.${name}`, text: String(this.names.define?.[name]) };
      this.depths.set(key, this.check(passage, setting, outside + depth + 1, isNew));
      this.open.pop();
    }
    return depth + 1 + Number(this.depths.get(key));
  }

  private kindOf(name: string): 'field' | 'parameter' | 'definition' | 'number' | 'position' | undefined {
    const { dim, fields, parameters, define = {} } = this.names;
    if (fields.includes(name)) return 'field';
    if (Object.hasOwn(parameters, name)) return 'parameter';
    if (Object.hasOwn(define, name)) return 'definition';
    if (name === 'pi') return 'number';
    return GRID_AXIS_NAMES.slice(0, dim).includes(name) ? 'position' : undefined;
  }

  private complaintOfCall({ name, operands }: Call, setting: Setting): string | undefined {
    const signature = FUNCTIONS.get(name);
    if (!signature) {
      const kind = this.kindOf(name);
      if (kind) return `${name} is a ${kind}, and takes no arguments. To multiply, write ${name}*(…).`;
      const meant = meantBy(name, [...FUNCTIONS.keys()]) ?? meantBy(name, this.known());
      const guess = meant ? `Did you mean "${meant}"?` : `The functions are ${[...FUNCTIONS.keys()].join(', ')}.`;
      return `there is no function "${name}". ${adviceOnForeignName(name) ?? guess}`;
    }
    const { counts, example, isSpatial, axis = 0 } = signature;
    if (!counts.includes(operands.length))
      return `${name} takes ${counts.join(' or ')} argument${counts.at(-1) === 1 ? '' : 's'}, as in ${example}, and has ${operands.length} here.`;
    if (isSpatial && setting !== 'energy') return `${name} cannot stand here. ${ONLY[setting]}`;
    const { dim } = this.names;
    return axis < dim
      ? undefined
      : `${name} needs ${axis + 1} dimensions, and dim is ${dim}. Raise dim, or leave it out.`;
  }

  /** It is borrowed if the symbol lies outside the text that it stands in. */
  private complaintOfName({ name }: Named, setting: Setting, isBorrowed: boolean): string | undefined {
    const kind = this.kindOf(name);
    if (setting === 'symbol' && name === WAVE_NUMBER)
      return kind && isBorrowed
        ? `this definition is used in a filter's symbol, so k could be the wave number or the ${kind}. Give the ${kind} another name.`
        : undefined;
    if (!kind) return this.complaintOfUnknown(name);
    if (
      setting !== 'energy' &&
      setting !== 'wall' &&
      (kind === 'field' || (kind === 'position' && setting === 'symbol'))
    )
      return `${name} is a ${kind}. ${ONLY[setting]}`;
    if (this.open.includes(name))
      return `${name} is defined by itself (${[...this.open.slice(this.open.indexOf(name)), name].join(' → ')}). Write one of these out.`;
    return undefined;
  }

  private known(): string[] {
    const { fields, parameters, define = {} } = this.names;
    return [...fields, ...Object.keys(parameters), ...Object.keys(define), 'pi'];
  }

  private complaintOfUnknown(name: string): string {
    const { dim } = this.names;
    const remedy = `give it a value with --set ${name}=VALUE, or under parameters.`;
    if (name === WAVE_NUMBER)
      return `k is the wave number only in a filter's symbol, as in filter(u, 1/k^2). If it is a number, ${remedy}`;
    if (GRID_AXIS_NAMES.includes(name))
      return `there is no position ${name} in ${dim}D. Raise dim; or if it is a number, ${remedy}`;
    const meant = name === 'e' ? undefined : meantBy(name, [...this.known(), ...GRID_AXIS_NAMES.slice(0, dim)]);
    const advice =
      name === 'e'
        ? `Write e^f as exp(f); or ${remedy}`
        : meant
          ? `Did you mean "${meant}"?`
          : adviceOnForeignName(name);
    return `"${name}" is not a field, a parameter or a definition. ${advice ?? `Name it with --field ${name}=MEAN or --set ${name}=VALUE, or under fields or parameters.`}`;
  }
}

/** Refuses the first fault, or returns the names that it uses, through its definitions too. */
export function checkNames(
  passage: Passage,
  names: Names,
  setting: Exclude<Setting, 'symbol'> = 'energy',
): Set<string> {
  const checker = new Checker(names);
  checker.check(passage, setting, 0, true);
  return checker.used;
}

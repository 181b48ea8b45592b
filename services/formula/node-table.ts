import { InputError } from '../model/errors.ts';
import { type Form, type Node, operandsOf } from './node.ts';

/** Operands in all. Derivatives of derivatives grow quickly, and past this a run would take too long to be of use. */
const MOST_SIZE = 100_000;

function numbersOf(form: Form): unknown[] {
  if (form.kind === 'variable') return [form.role, form.index];
  if (form.kind === 'sum') return [form.constant, ...form.terms.map(([coefficient]) => coefficient)];
  if (form.kind === 'apply') return [form.symbol.id, form.odd, form.isAdjoint];
  return form.kind === 'power' ? [form.exponent] : [];
}

/** One node for each form. */
export class NodeTable {
  private readonly nodes = new Map<string, Node>();
  private readonly keys: string[] = [];
  private size = 0;
  private nextId = 0;

  protected made(form: Form): Node {
    const operands = operandsOf(form);
    const key = `${form.kind} ${operands.map(({ id }) => id)} ${numbersOf(form)}`;
    const known = this.nodes.get(key);
    if (known) return known;
    this.size += 1 + operands.length;
    if (this.size > MOST_SIZE)
      throw new InputError(
        'The formula is too large once its derivatives are written out. Nest fewer derivatives of nonlinear terms.',
      );
    const roles = new Set(form.kind === 'variable' ? [form.role] : operands.flatMap((operand) => [...operand.roles]));
    const node = { ...form, id: this.nextId++, roles };
    this.nodes.set(key, node);
    // A variable is known by its identity, so it is never forgotten.
    if (form.kind !== 'variable') this.keys.push(key);
    return node;
  }

  /**
   * Forgets the nodes that `work` makes, which stay good to use. So a table that is kept does not fill up, and the order
   * of a later sum's terms, and with it the rounding, does not depend on what went before.
   */
  scoped<Result>(work: () => Result): Result {
    const [count, size] = [this.keys.length, this.size];
    try {
      return work();
    } finally {
      for (const key of this.keys.splice(count)) this.nodes.delete(key);
      this.size = size;
    }
  }
}

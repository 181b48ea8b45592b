/** A formula as it was typed. `at` is where in the text a part begins, or for a binary one, where its operator stands. */
export type Syntax = { at: number } & (
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  | { kind: 'negative'; operand: Syntax }
  | { kind: 'binary'; operator: '+' | '-' | '*' | '/' | '^'; left: Syntax; right: Syntax }
  | { kind: 'call'; name: string; operands: Syntax[] }
);

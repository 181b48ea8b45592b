import { expect, it } from 'vitest';
import { verdictOn } from './verdict.mjs';

const STATE = { id: 's-1', energy: 0.25, hits: 2 };
const resultOf = (...states) => ({ record: { states, campaigns: [] } });

it.each([
  ['a last bit', [{ ...STATE, energy: 0.25 + 2 ** -54 }], /^states\[0\].energy: .*relative 2.2e-16/],
  ['one more state', [STATE, STATE], /^states.length: 1 → 2/],
  ['a key that has gone', [{ id: 's-1', energy: 0.25 }], /^states\[0\].hits: 2 → absent/],
])('tells %s', (_, states, line) => {
  expect(verdictOn(resultOf(STATE), resultOf(...states), {})).toMatchObject({
    outcome: 'differs',
    details: [expect.stringMatching(line)],
  });
});

it('lets JSON grow, but not an old key appear on another item', () => {
  const named = { ...STATE, phase: 'bcc' };
  expect(verdictOn(resultOf(STATE), resultOf(named), {})).toMatchObject({
    outcome: 'same',
    details: ['new keys: states[].phase'],
  });
  expect(verdictOn(resultOf(named, STATE), resultOf(named, named), {}).outcome).toBe('differs');
});

it('calls nothing the same that was refused, is empty or misses its point', () => {
  const refused = { refusal: 'unknown command' };
  expect(verdictOn(refused, resultOf(STATE), {}).outcome).toBe('not compared');
  expect(verdictOn(refused, refused, {}).outcome).toBe('failed');
  expect(verdictOn(resultOf(), resultOf(), {}).outcome).toBe('failed');
  expect(verdictOn(resultOf(STATE), resultOf(STATE), { shows: () => false }).outcome).toBe('failed');
});

import { expect, it } from 'vitest';
import { inColumns } from '../../services/cli/columns.ts';

it('lines up wide characters, numbers and cells of several lines', () => {
  const rows = [
    ['名前', 1, 'one\ntwo'],
    ['a', 100, ''],
  ];
  expect(inColumns(rows, ['left', 'right', 'left']).split('\n')).toEqual([
    '名前    1  one',
    '           two',
    'a     100',
  ]);
});

it('lays out more rows than a call can take arguments', () => {
  const rows = Array.from({ length: 200_000 }, (_, index) => [index]);
  expect(inColumns(rows, ['right']).slice(0, 13)).toBe('     0\n     1');
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { next } from '../../services/model/run-life.ts';
import { startColumnsOf, startFrom } from '../../services/model/start.ts';

const follow = (events, maxDescents = 2) =>
  events.reduce((life, event) => life && next(life, event, maxDescents), { stage: 'start', descents: 0 });

const [landed, failed] = [{ kind: 'landed' }, { kind: 'failed' }];
const [minimizer, saddle] = [false, true].map((isSaddle) => ({ kind: 'known', isSaddle }));
const newSaddle = { kind: 'certified', isSaddle: true };

describe("a run's life", () => {
  it.each([
    ['ends on a known minimizer', [minimizer], { stage: 'ended', descents: 0 }],
    ['waits for a verdict on a new landing', [landed], { stage: 'match', descents: 0 }],
    ['leaves a saddle that it has founded', [landed, newSaddle], { stage: 'descend', descents: 1 }],
    ['stays on a saddle once its descents are spent', [saddle, saddle, saddle], { stage: 'ended', descents: 2 }],
    ['ends if certifying fails', [landed, failed], { stage: 'ended', descents: 0 }],
    ['cannot be certified before it lands', [newSaddle], undefined],
    ['cannot land twice with no verdict between', [landed, landed], undefined],
    ['cannot go on once it has ended', [minimizer, landed], undefined],
  ])('%s', (_, events, life) => expect(follow(events)).toEqual(life));

  it('leaves each saddle that it meets, up to its limit', () => {
    const saddles = fc.array(fc.constantFrom([saddle], [landed, saddle], [landed, newSaddle]), { maxLength: 6 });
    fc.assert(
      fc.property(saddles, fc.nat(6), (met, most) => {
        expect(follow(met.slice(0, most + 1).flat(), most).descents).toBe(Math.min(met.length, most));
      }),
    );
  });
});

it.each([
  { kind: 'random' },
  { kind: 'imported' },
  { kind: 'imported', name: 'u.npy' },
  { kind: 'continued', from: 's-1', isNegated: true },
  { kind: 'continued', from: 's-1', isNegated: false },
  { kind: 'searched', search: { kind: 'uniform' } },
  { kind: 'searched', from: 's-1', search: { kind: 'downhill', side: 1 } },
])('reads the start %j back from its columns', (start) => expect(startFrom(startColumnsOf(start))).toEqual(start));

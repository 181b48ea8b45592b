// Carries a run's lookups from its thread to the process's copy of the catalog. A run asks one thing at a time.
import { once } from 'node:events';
import type { MessagePort } from 'node:worker_threads';
import { messageOf } from '../model/errors.ts';
import type { Lookups } from './known-states.ts';

type Question = { [Name in keyof Lookups]: [Name, ...Parameters<Lookups[Name]>] }[keyof Lookups];

export function answerLookups(port: MessagePort, lookups: Lookups): void {
  port.on('message', (question: Question) => {
    const answer =
      question[0] === 'fieldOf' ? lookups.fieldOf(question[1]) : lookups.candidates(question[1], question[2]);
    answer.then(
      (value) => port.postMessage({ value }),
      (error) => port.postMessage({ failure: messageOf(error) }),
    );
  });
}

export function lookupsOver(port: MessagePort): Lookups {
  const ask = async <Answer>(...question: Question): Promise<Answer> => {
    port.postMessage(question);
    const [{ value, failure }] = await once(port, 'message');
    if (failure !== undefined) throw new Error(failure);
    return value;
  };
  return { candidates: (summary, after) => ask('candidates', summary, after), fieldOf: (id) => ask('fieldOf', id) };
}

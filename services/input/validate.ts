import type { z } from 'zod';
import { PARAMETERS } from '../functional/registry.ts';
import { InputError } from '../model/errors.ts';
import { nearestTo } from '../model/suggestion.ts';

type Issue = z.core.$ZodRawIssue;

const TYPE_NAMES: Record<string, string> = {
  int: 'a whole number',
  number: 'a finite number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'a section of keys and values',
};

function shown(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing');
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

export function suggestion(word: string, choices: readonly string[]): string {
  const nearest = nearestTo(word, choices);
  return nearest === undefined ? `Use one of: ${choices.join(', ')}.` : `Did you mean "${nearest}"?`;
}

function explain(issue: Issue): string | undefined {
  const got = `but is ${shown(issue.input)}.`;
  const unit =
    'origin' in issue && issue.origin === 'array'
      ? ' items'
      : 'origin' in issue && issue.origin === 'string'
        ? ' characters'
        : '';
  switch (issue.code) {
    case 'invalid_type':
      if (issue.input === undefined) return 'is missing. Set it, or start from a preset such as --preset zoo.';
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, ${got}`;
    case 'too_small':
      return `must be ${issue.inclusive ? 'at least' : 'greater than'} ${issue.minimum}${unit}, ${got}`;
    case 'too_big':
      return `must be ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}${unit}, ${got}`;
    case 'invalid_value':
      return `cannot be ${shown(issue.input)}. ${suggestion(String(issue.input), issue.values.map(String))}`;
    case 'invalid_union':
      return Array.isArray(issue.options) ? `must be one of: ${issue.options.join(', ')}.` : undefined;
    case 'unrecognized_keys': {
      const known = Object.keys((issue.inst as z.ZodObject).shape);
      return issue.keys.map((key) => `has no setting ${shown(key)}. ${suggestion(key, known)}`).join(' It ');
    }
    default:
      return undefined;
  }
}

/** These keys are lists only once their short forms are expanded, so an index would mean nothing to the user. */
function fieldName(path: readonly PropertyKey[], subject: string): string {
  if (typeof path[0] !== 'string') return [subject, ...path].join('.');
  const key = String(path[0]);
  if (['fields', 'parameters'].includes(key)) return path.slice(0, 2).join('.');
  return ['mass', 'boundary', ...Object.keys(PARAMETERS)].includes(key) ? key : path.join('.');
}

const LINES_SHOWN = 10;

/** Parses `input`, or throws with one line for each wrong field. `subject` names the whole input. */
export function validate<Schema extends z.ZodType>(schema: Schema, input: unknown, subject: string): z.output<Schema> {
  const parsed = schema.safeParse(input, { error: explain });
  if (parsed.success) return parsed.data;
  const lines = parsed.error.issues
    .toSorted((a, b) => Number(b.code === 'unrecognized_keys') - Number(a.code === 'unrecognized_keys'))
    .map(({ path, message }) => `${fieldName(path, subject)} ${message}`);
  const distinct = [...new Set(lines)];
  const rest = distinct.length > LINES_SHOWN ? [`And ${distinct.length - LINES_SHOWN} more.`] : [];
  throw new InputError([...distinct.slice(0, LINES_SHOWN), ...rest].join('\n'));
}

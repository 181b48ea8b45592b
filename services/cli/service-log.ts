import { destination, pino, stdTimeFunctions } from 'pino';
import type { Log } from '../model/log.ts';

/** One JSON object a line, on standard error. */
export function serviceLog(name: string, level: string): Log {
  const formatters = { level: (label: string): object => ({ level: label }) };
  return pino({ name, level, formatters, timestamp: stdTimeFunctions.isoTime }, destination({ dest: 2, sync: true }));
}

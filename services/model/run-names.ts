// The names of runs, jobs and bundles.

import { MAX_BUNDLE } from './choices.ts';
import type { JobKey } from './jobs.ts';
import type { Span } from './trail.ts';

export function runId(campaignId: string, runIndex: number): string {
  return `${campaignId}-${runIndex}`;
}

export function parseRunId(id: string): { campaignId: string; index: number } | undefined {
  const parts = /^(c-[0-9a-f]+)-(\d{1,9})$/.exec(id);
  return parts ? { campaignId: parts[1], index: Number(parts[2]) } : undefined;
}

/** Ids and counts only, so it is safe in a NATS subject. */
export function jobName({ campaignId, runIndex, step }: JobKey): string {
  return `${campaignId}.${runIndex}.${step}`;
}

export function parseJobName(name: string): JobKey | undefined {
  const parts = /^(c-[0-9a-f]{1,32})\.(\d{1,9})\.(\d{1,9})$/.exec(name);
  return parts ? { campaignId: parts[1], runIndex: Number(parts[2]), step: Number(parts[3]) } : undefined;
}

export function indexesIn({ key, count }: Span): number[] {
  return Array.from({ length: count }, (_, place) => key.runIndex + place);
}

/** Ids and counts only, so it is safe in a NATS subject. */
export function spanName({ key, count }: Span): string {
  return count === 1 ? jobName(key) : `${jobName(key)}.${count}`;
}

export function parseSpanName(name: string): Span | undefined {
  const parts = name.split('.');
  const key = parseJobName(parts.slice(0, 3).join('.'));
  const span = key && { key, count: Number(parts[3] ?? 1) };
  return span && span.count >= 1 && span.count <= MAX_BUNDLE && spanName(span) === name ? span : undefined;
}

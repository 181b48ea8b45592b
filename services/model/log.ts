type Write = (details: object, message: string) => void;

/** The part of pino's interface that Ritzscape uses. */
export interface Log {
  info: Write;
  warn: Write;
  error: Write;
}

export const SILENT_LOG: Log = { info(): void {}, warn(): void {}, error(): void {} };

/** A URL without its user, password and query, any of which may be a secret. */
export function withoutSecrets(url: string): string {
  return url.replace(/^(\w+:\/\/)?.*@/s, '$1').replace(/\?.*/s, '');
}

// What any file may ask for, and the refusals that every reader shares.
import { InputError } from '../../model/errors.ts';
import { MAX_STORED_VALUES } from '../contents.ts';

/** The largest array in float64, and room for its header. */
export const MAX_UNPACKED_BYTES: number = 8 * MAX_STORED_VALUES + 2 ** 20;
/** Deflate can do no better, so a file that promises more is lying. */
export const MAX_COMPRESSION = 1032;
export const MAX_AXES = 64;
export const MAX_NESTING = 32;
const MAX_ARRAYS = 50_000;

export function cutShort(): InputError {
  return new InputError('It is cut short. Copy or save it again.');
}

export function damaged(cause: string): InputError {
  return new InputError(`It is damaged: ${cause}. Copy or save it again.`);
}

export function tooLarge(): InputError {
  const megabytes = Math.floor(MAX_UNPACKED_BYTES / 2 ** 20);
  return new InputError(`It unpacks to more than the limit of ${megabytes} MB. Save one frame, or a coarser grid.`);
}

export function checkArrayCount(count: number): void {
  if (count > MAX_ARRAYS) throw new InputError(`It holds more than ${MAX_ARRAYS} arrays. Save the field by itself.`);
}

/** Words from a file, made fit for a message. */
export function quoted(text: string): string {
  return `"${text.slice(0, 40).replace(/[^ -~]/g, '?')}"`;
}

/** Unlike `subarray`, it never gives less than was asked for. */
export function sliceOf(bytes: Buffer, start: number, length: number): Buffer {
  if (!(start >= 0 && length >= 0 && start + length <= bytes.length)) throw cutShort();
  return bytes.subarray(start, start + length);
}

import { createHash } from 'node:crypto';
import { toBytes } from './encoding.ts';

/** The SHA-256 of plain data. */
export function digest(value: unknown): string {
  return createHash('sha256')
    .update(value instanceof Uint8Array ? value : toBytes(value))
    .digest('hex');
}

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';

export function hashOf(file) {
  return createHash('sha256').update(readFileSync(file)).digest('hex');
}

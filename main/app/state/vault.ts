import { readFileSync, renameSync, writeFileSync } from 'node:fs';

import { safeStorage } from 'electron';
import { z } from 'zod';

import { secretSchema, type Secret } from '../../../protocol/address';

const fileSchema = z.object({ version: z.literal(1), secrets: z.array(secretSchema) });

/** Without a key store, Chromium on Linux would encrypt with a key that everybody knows. */
function hasKeyStore(): boolean {
  return (
    safeStorage.isEncryptionAvailable() &&
    (process.platform !== 'linux' || safeStorage.getSelectedStorageBackend() !== 'basic_text')
  );
}

/** Secrets last until the app ends. Those of named locations are also sealed by the system's key store. */
export class Vault {
  private readonly passing = new Map<string, Secret>();

  constructor(private readonly file: string) {}

  get secrets(): Secret[] {
    return [...(this.sealed() ?? []), ...this.passing.values()];
  }

  add(secrets: Secret[]): void {
    for (const secret of secrets) this.passing.set(secret.scope, secret);
  }

  /** Keeps the secrets of these scopes and no others. Gives whether they will be there at the next start. */
  keep(scopes: string[]): boolean {
    const secrets = [...new Map(this.secrets.map((one) => [one.scope, one])).values()].filter(
      ({ scope }) => scopes.includes(scope),
    );
    const sealed = this.sealed();
    if (secrets.length === 0 && !sealed?.length) return true;
    if (!sealed || !hasKeyStore()) return false;

    writeFileSync(
      `${this.file}.new`,
      safeStorage.encryptString(JSON.stringify({ version: 1, secrets })),
      { mode: 0o600 },
    );
    renameSync(`${this.file}.new`, this.file);
    return true;
  }

  /** Nothing for a file that cannot be opened now, which is then left as it is. */
  private sealed(): Secret[] | undefined {
    try {
      const bytes = readFileSync(this.file);
      return fileSchema.parse(JSON.parse(safeStorage.decryptString(bytes))).secrets;
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === 'ENOENT' ? [] : undefined;
    }
  }
}

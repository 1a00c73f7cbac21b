/** What this process may show to servers. Secrets live here, in memory, and nowhere else. */

import {
  addressText,
  parseAddress,
  scopeOf,
  withoutSecrets,
  type Address,
  type AddressOptions,
  type Secret,
} from '../../../protocol/address';

export interface Access extends Address, Omit<Secret, 'scope'> {}

const granted = new Map<string, Secret>();
let usual: AddressOptions = {};

export function grant(secrets: Secret[]): void {
  for (const secret of secrets) granted.set(secret.scope, secret);
}

/** For the addresses that do not have these options themselves. */
export function setUsualOptions(options: AddressOptions): void {
  usual = options;
}

/** The address in its one spelling, without its secrets, which are kept. */
export function admit(text: string): string {
  const { url, secrets } = withoutSecrets(text, usual);
  grant(secrets);
  return url;
}

export function accessTo(text: string): Access {
  const address = parseAddress(admit(text));
  const { user, password } = granted.get(scopeOf(address)) ?? {};
  return { ...address, user, password, url: granted.get(addressText(address))?.url };
}

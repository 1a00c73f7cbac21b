import { addressText, nameIn, type Listing } from '../../../../protocol/address';
import type { Access } from '../access';
import { HsdsClient } from './client';

const PAGE_SIZE = 200;

export async function listDomains(access: Access, next: string | undefined): Promise<Listing> {
  const domain = `/${access.path}`.replace(/\/*$/, '/');
  const { domains } = await new HsdsClient(access).json<{
    domains: { name: string; class: string }[];
  }>('/domains', { domain, Limit: PAGE_SIZE, Marker: next });

  const entries = domains.map(({ name, class: kind }) => {
    const end = kind === 'folder' ? '/' : '';
    const url = addressText({ ...access, path: name.replace(/^[^/]*\/|\/$/g, '') + end });
    return { name: nameIn(name) + end, url, isFolder: kind === 'folder' };
  });
  return { entries, next: domains.length === PAGE_SIZE ? domains.at(-1)?.name : undefined };
}

import { isUrl } from '../../protocol/address';

/** The folder and the name of an address or of a path on disk, with either kind of separator. */
export function splitFile(whole: string): { folder: string; name: string } {
  const file = isUrl(whole) ? whole.replace(/\?.*/s, '') : whole;
  const cut = Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\'));
  return { folder: file.slice(0, Math.max(cut, 1)), name: file.slice(cut + 1) };
}

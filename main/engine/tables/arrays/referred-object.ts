import type { Reference } from '../../../../protocol/value';
import type { Hdf5Object } from '../../hdf5/object';

/** A reference's path counts from the root of the file that holds it, which may be a linked one. */
export async function referredObject(holder: Hdf5Object, { path }: Reference): Promise<Hdf5Object> {
  const { content, place } = holder;
  if (place.file === content.file) return content.object(path);
  return content.objectAt(await content.follow(place, path), path);
}

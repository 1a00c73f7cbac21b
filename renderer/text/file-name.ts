/** The folder and the name of a path on disk, with either kind of separator. */
export function splitFile(file: string): { folder: string; name: string } {
  const cut = Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\'));
  return { folder: file.slice(0, Math.max(cut, 1)), name: file.slice(cut + 1) };
}

/** Paths inside a file. HDF5 gives `.` a meaning, but `..` is a name like any other. */

export function pathParts(path: string): string[] {
  return path.split('/').filter((part) => part !== '' && part !== '.');
}

export function normalPath(path: string): string {
  return `/${pathParts(path).join('/')}`;
}

export function childPath(parent: string, name: string): string {
  return parent === '/' ? `/${name}` : `${parent}/${name}`;
}

export function parentPath(path: string): string {
  return `/${pathParts(path).slice(0, -1).join('/')}`;
}

export function baseName(path: string): string {
  return pathParts(path).at(-1) ?? '/';
}

/** Whether `path` is `ancestor` or lies inside it. */
export function isWithin(path: string, ancestor: string): boolean {
  return path === ancestor || path.startsWith(childPath(ancestor, ''));
}

/**
 * A name or path fit to show. Bytes of a name that are not UTF-8 travel as the lone surrogates
 * U+DC80 to U+DCFF, as in Python, so that they can be sent back; they are shown as Latin-1.
 */
export function displayName(name: string): string {
  return name.replace(/[\uDC80-\uDCFF]/gu, (unit) =>
    String.fromCharCode(unit.charCodeAt(0) & 0xff),
  );
}

import { Fault } from '../../../protocol/fault';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than the system allows',
  ELOOP: 'its symbolic links lead in a circle',
  ENAMETOOLONG: 'the name is too long',
  EBUSY: 'another program is using it',
  EIO: 'the disk reported a read or write error',
};

const READ_ONLY = ['EACCES', 'EPERM', 'EROFS'];

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'errno' in error
    ? (error as NodeJS.ErrnoException).code
    : undefined;
}

/** An error of the operating system in plain words. Any other error stays as it is. */
export function systemFault(error: unknown, access: 'read' | 'write' = 'read'): Fault {
  const code = errorCode(error) ?? '';
  const cause = CAUSES[code];
  const { message: details } = Fault.from(error);
  if (!cause) return Fault.from(error);

  if (access === 'write' && READ_ONLY.includes(code)) {
    return new Fault(cause, { code: 'readOnlyFile', details });
  }
  return new Fault(cause, { code: code === 'ENOENT' ? 'notFound' : 'failed', details });
}

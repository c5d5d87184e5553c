/** A failure the user can mend. Its message says what is wrong, where, and what to do. */
export abstract class GmdrError extends Error {}

/** Bad data or failed I/O: exit status 1. */
export class DataError extends GmdrError {
  override readonly name = 'DataError';
}

/** Flags or options that make no sense: exit status 2. */
export class UsageError extends GmdrError {
  override readonly name = 'UsageError';
}

const SYSTEM_ADVICE: Record<string, string> = {
  ENOENT: 'no such file or directory; check the path',
  ENOTDIR: 'part of the path is not a directory; check the path',
  EISDIR: 'it is a directory; name a file',
  EACCES: 'permission denied; check its permissions or choose another path',
  EPERM: 'permission denied; check its permissions or choose another path',
  EROFS: 'the file system is read-only; choose another path',
  ENOSPC: 'the disk is full; free some space or choose another disk',
  EDQUOT: 'the disk quota is used up; free some space or choose another disk',
  EFBIG: 'the file is larger than the system allows; raise `ulimit -f` or choose another disk',
  EMFILE: 'too many files are open; raise `ulimit -n`',
};

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'syscall' in error ? (error as NodeJS.ErrnoException).code : undefined;
}

/** Rewords a failed system call as "cannot <action>: <cause and fix>". Any other error is returned as it is. */
export function explainFailure(error: unknown, action: string): Error {
  const code = systemCode(error);
  if (code === undefined) return error as Error;
  return new DataError(`cannot ${action}: ${SYSTEM_ADVICE[code] ?? (error as Error).message}`, { cause: error });
}

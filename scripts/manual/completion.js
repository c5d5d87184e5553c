/** What a flag's value is completed from: words, files, folders, roots (of filesets), or nothing. */
export function valueKind({ options, placeholder }) {
  if (options) return 'words';
  const kinds = { FILE: 'files', DIR: 'folders', ROOT: 'roots' };
  return kinds[placeholder] ?? 'nothing';
}

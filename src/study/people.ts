export const SEX = { unknown: 0, male: 1, female: 2 } as const;
export type Sex = (typeof SEX)[keyof typeof SEX];

export interface Person {
  fid: string;
  iid: string;
  /** An IID within the same FID, or '' when none is named. */
  father: string;
  mother: string;
  sex: Sex;
  /** Column 6 as written: `score` decides how to read it. */
  status: string;
  /** Filtered out, but kept so that relatives keep their roles and `--pi` keeps its parents. */
  removed: boolean;
}

export function personKey(fid: string, iid: string): string {
  return `${fid}\t${iid}`;
}

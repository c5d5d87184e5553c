import { shellWord } from '../core/wording.js';

/** One command that shaped a stream. */
export interface Step {
  command: string;
  args: string[];
}

type OptionValue = string | number | bigint | boolean | readonly (string | number)[] | undefined;

/** These flags are repeated for each value, so that they cannot swallow the name of the input. */
const ONE_VALUE_EACH = ['pheno', 'missingpheno'];

/** Options as flags, in a fixed order so that equal runs give equal bytes: `{ snpMissing: 0.1 }` → `--snp-missing 0.1`. */
export function optionsAsFlags<Options extends { [Key in keyof Options]: OptionValue }>(options: Options): string[] {
  return Object.entries<OptionValue>(options)
    .sort(([first], [second]) => (first < second ? -1 : 1))
    .flatMap(([key, value]) => {
      const values = typeof value === 'object' ? value : [value];
      if (value === undefined || value === false || values.length === 0) return [];
      const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
      if (ONE_VALUE_EACH.includes(key)) return values.flatMap((each) => [flag, String(each)]);
      return value === true ? [flag] : [flag, ...values.map(String)];
    });
}

/** Leave out of `options` whatever does not change the stream, such as the thread count. */
export function withStep<Options extends { [Key in keyof Options]: OptionValue }>(
  history: readonly Step[],
  command: string,
  options: Options,
): Step[] {
  return [...history, { command, args: optionsAsFlags(options) }];
}

/** The word after each use of a flag. */
export function valuesOf(args: readonly string[], flag: string): string[] {
  return args.filter((_, at) => args[at - 1] === flag);
}

export function stepCommandLine({ command, args }: Step): string {
  return ['gmdr', command, ...args].map(shellWord).join(' ');
}

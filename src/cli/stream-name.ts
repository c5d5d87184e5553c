import { UsageError } from '../core/errors.js';
import { shellWord } from '../core/wording.js';

const OTHER_FORMAT = /\.(tsv|csv|txt|json|html|svg|int|bed|bim|fam|ped|map|vcf|gz)$/i;

/** A stream under another format's name would surprise whoever opens it, or replace their input. */
export function checkStreamName(out: string, converter: 'report' | 'export'): void {
  if (!OTHER_FORMAT.test(out)) return;
  throw new UsageError(
    `--out ${shellWord(out)} would hold a binary gmdr stream; name it FILE.gmdr, or pipe into \`gmdr ${converter}\``,
  );
}

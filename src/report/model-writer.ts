import type { Row } from '../streams/results.js';
import type { TextBuffer } from './text-buffer.js';

/** Writes models' names, spelling and encoding each variable once. */
export class ModelWriter {
  private readonly encoded: (Uint8Array | undefined)[] = [];
  private readonly separator: number;

  constructor(
    private readonly out: TextBuffer,
    separator: ',' | '-',
    private readonly spell: (name: string) => string,
  ) {
    this.separator = separator.charCodeAt(0);
  }

  write({ variables }: Row): void {
    for (let place = 0; place < variables.length; place++) {
      const { index, name } = variables[place]!;
      const bytes = (this.encoded[index] ??= Buffer.from(this.spell(name)));
      if (place > 0) this.out.byte(this.separator);
      this.out.bytes(bytes);
    }
  }
}

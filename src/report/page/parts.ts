// Pieces that several sections of the page use.
import type { Figure } from '../figures/figure.js';
import { type Markup, markup } from '../markup.js';

/** On a narrow screen a figure shrinks this far, and then scrolls. */
const SMALLEST_SCALE = 0.8;

/** Sets quoted commands, flags and column names in a fixed-width font. A user's name may hold backticks too. */
export function withCode(note: string): Markup[] {
  return note
    .split(/(`(?:gmdr |--)(?:'[^']*'|[^`])*`|(?<![\w-])--[a-z][a-z-]*|\b(?:p_[a-z]+|selected_test|sign_p|cvc)\b)/)
    .map((part, index) => (index % 2 === 1 ? markup`<code>${part.replace(/^`|`$/g, '')}</code>` : markup`${part}`));
}

export function warning(note: string): Markup {
  return markup`<p class="warning">${withCode(note)}</p>\n`;
}

/** `file` is the name, without extension, under which its button saves it. */
export function framed({ width, svg }: Figure, file: string): Markup {
  return markup`<figure><div class="scroll"><div style="min-width: ${Math.round(width * SMALLEST_SCALE)}px">${svg}</div></div>
<button type="button" data-file="${file}.svg" hidden>Save as SVG</button></figure>`;
}

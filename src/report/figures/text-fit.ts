import { oneLine } from '../names.js';

export const LINE_HEIGHT = 1.2;

/** In ems, erring on the wide side of Helvetica and Arial: no font is at hand to measure. */
function letterWidth(letter: string): number {
  if (/[ !'(),./:;I[\]fijlrt|-]/.test(letter)) return 0.35;
  if (/[%@MWmw]|[^\0-\u2dff]/u.test(letter)) return 1;
  return /\p{Lu}|&/u.test(letter) ? 0.76 : 0.6;
}

function textWidth(text: string, size: number): number {
  return size * Array.from(text, letterWidth).reduce((sum, width) => sum + width, 0);
}

/** Lines joined by newlines, and the room they take in pixels. */
export interface Fitted {
  text: string;
  width: number;
  height: number;
}

/** Breaks after a space or punctuation where it can and anywhere where it must; an ellipsis ends what is still too long. */
export function fit(text: string, size: number, width: number, mostLines: number): Fitted {
  const lines = [''];
  for (const word of oneLine(text).split(/(?<=[ _:/-])/)) {
    for (const piece of textWidth(word.trimEnd(), size) > width ? word : [word]) {
      const longer = lines.at(-1)! + piece;
      if (textWidth(longer.trimEnd(), size) > width) lines.push(piece);
      else lines[lines.length - 1] = longer;
    }
  }
  const shown = lines.slice(0, mostLines).map((line) => line.trim());
  if (lines.length > mostLines) shown.push(shown.pop()!.replace(/.?$/u, '…'));
  return {
    text: shown.join('\n'),
    width: Math.ceil(Math.max(...shown.map((line) => textWidth(line, size)))),
    height: Math.ceil(shown.length * size * LINE_HEIGHT),
  };
}

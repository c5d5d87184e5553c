/** A decimal number. `Number` alone would also take 0x1F, Infinity and an empty text. */
export const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

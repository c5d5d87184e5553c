import * as Plot from '@observablehq/plot';
import { COLOURS, drawFigure, type Figure } from './figure.js';
import { LINE_HEIGHT } from './text-fit.js';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export const FONT_SIZE = { title: 12, label: 11, value: 10 } as const;

const TEXT_STYLES = {
  title: { fontSize: FONT_SIZE.title, fontWeight: 'bold' },
  sideTitle: { fontSize: FONT_SIZE.title, fontWeight: 'bold', rotate: -90 },
  label: { fontSize: FONT_SIZE.label },
  sideLabel: { fontSize: FONT_SIZE.label, textAnchor: 'end' },
  key: { fontSize: FONT_SIZE.label, textAnchor: 'start' },
  value: { fontSize: FONT_SIZE.value },
} satisfies Record<string, Plot.TextOptions>;

/** In drawing order. The names label the groups of the SVG, for screen readers and for whoever edits it. */
const BOX_STYLES = {
  strip: { fill: COLOURS.paper, stroke: COLOURS.muted },
  high: { fill: COLOURS.high, stroke: COLOURS.muted },
  low: { fill: COLOURS.low, stroke: COLOURS.muted },
  unclassified: { fill: COLOURS.paper, stroke: COLOURS.muted },
  empty: { fill: COLOURS.paper, stroke: COLOURS.muted },
  positive: { fill: COLOURS.ink, stroke: COLOURS.ink },
  negative: { fill: COLOURS.paper, stroke: COLOURS.ink },
} satisfies Record<string, Plot.RectOptions>;

export type BoxStyle = keyof typeof BOX_STYLES;
type TextStyle = keyof typeof TEXT_STYLES;

const CORNERS = {
  x1: ({ x }: Box) => x,
  x2: ({ x, width }: Box) => x + width,
  y1: ({ y, height }: Box) => y + height,
  y2: ({ y }: Box) => y,
};

/** Boxes and text placed in pixels: Plot's own facets nest only two variables deep. */
export class Canvas {
  private readonly boxes: (Box & { style: BoxStyle; tip?: string })[] = [];
  private readonly texts: { style: TextStyle; text: string; x: number; y: number }[] = [];

  box(style: BoxStyle, box: Box, tip?: string): void {
    this.boxes.push({ ...box, style, tip });
  }

  /** `y` is the middle of the text. */
  text(style: TextStyle, text: string, x: number, y: number): void {
    this.texts.push({ style, text, x, y });
  }

  draw(title: string, width: number, height: number): Figure {
    const boxesOf = (style: string): Box[] => this.boxes.filter((box) => box.style === style);
    const marks = [
      Object.entries(BOX_STYLES).map(([style, paint]) =>
        Object.assign(Plot.rect(boxesOf(style), { ...CORNERS, ...paint, title: 'tip' }), { ariaLabel: style }),
      ),
      Plot.link(boxesOf('empty'), { ...CORNERS, stroke: COLOURS.line, strokeWidth: 0.75 }),
      Object.entries(TEXT_STYLES).map(([style, font]) =>
        Plot.text(
          this.texts.filter((text) => text.style === style),
          { x: 'x', y: 'y', text: 'text', lineHeight: LINE_HEIGHT, ...font },
        ),
      ),
    ];
    const pixels = { type: 'identity', axis: null } as const;
    return drawFigure(title, { width, height, x: pixels, y: pixels, marks });
  }
}

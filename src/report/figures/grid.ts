// The figure that papers print: one cell for each combination of a model's genotypes.
import type { Row } from '../../streams/results.js';
import { Canvas, FONT_SIZE } from './canvas.js';
import type { Figure } from './figure.js';
import { CELL, CellPainter } from './grid-cells.js';
import { drawKey } from './grid-key.js';
import { type GridLayout, layOutGrid, type Panel } from './grid-layout.js';
import { fit, type Fitted } from './text-fit.js';

const MARGIN = 8;
const GAP = 6;
const PANEL_GAP = 14;
const ROW_LABEL_WIDTH = 130;
const NARROWEST_TEXT = 190;

/** `notes` are printed under the key. */
export function genotypeGrid(row: Row, notes: readonly string[]): Figure {
  return new Grid(row).draw(notes);
}

function tallest(texts: readonly Fitted[]): number {
  return texts.reduce((most, { height }) => Math.max(most, height), 0);
}

/** On one line, or else with the level on lines of its own. */
function stripTitle(name: string, level: string, width: number): Fitted {
  const whole = fit(`${name} = ${level}`, FONT_SIZE.title, width, 2);
  if (!whole.text.includes('\n')) return whole;
  const [above, below] = [fit(name, FONT_SIZE.title, width, 6), fit(`= ${level}`, FONT_SIZE.title, width, 4)];
  return { text: `${above.text}\n${below.text}`, width, height: above.height + below.height };
}

/** Drawn from the top down; `y` is where the next part starts. */
class Grid {
  private readonly canvas = new Canvas();
  private readonly painter: CellPainter;
  private readonly layout: GridLayout;
  private readonly rowTitle: Fitted | undefined;
  private readonly rowLabels: Fitted[];
  private readonly panelWidth: number;
  private readonly panelHeight: number;
  private readonly left: number;
  private readonly width: number;
  private y = MARGIN;

  constructor(private readonly row: Row) {
    this.painter = new CellPainter(this.canvas, row);
    this.layout = layOutGrid(row.variables);
    const { rowPlace, lines } = this.layout;
    const side = rowPlace === undefined ? undefined : row.variables[rowPlace];
    this.panelWidth = lines[0]![0]!.columns.length * CELL.width;
    this.panelHeight = (side?.levels.length ?? 1) * CELL.height;
    this.rowTitle = side && fit(side.name, FONT_SIZE.title, this.panelHeight, 6);
    this.rowLabels = side?.levels.map((level) => fit(level, FONT_SIZE.label, ROW_LABEL_WIDTH, 4)) ?? [];
    const labelsWidth = Math.max(...this.rowLabels.map(({ width }) => width));
    this.left = MARGIN + (this.rowTitle ? this.rowTitle.height + labelsWidth + 2 * GAP : 0);
    const panelsWidth = lines[0]!.length * (this.panelWidth + PANEL_GAP) - PANEL_GAP;
    this.width = this.left + Math.max(panelsWidth, NARROWEST_TEXT) + MARGIN;
  }

  draw(notes: readonly string[]): Figure {
    for (const line of this.layout.lines) {
      this.strips(line);
      this.cells(line);
      this.columnLabels(line);
      this.columnTitles(line);
      this.y += PANEL_GAP;
    }
    this.y += drawKey(this.canvas, this.painter, notes, {
      x: this.left,
      y: this.y,
      width: this.width - this.left - MARGIN,
    });
    const names = this.row.variables.map(({ name }) => name).join(' × ');
    return this.canvas.draw(`Score sums and risk in each cell of ${names}`, this.width, this.y + MARGIN);
  }

  /** Takes a band of this height, and returns its middle. */
  private advance(height: number): number {
    this.y += height;
    return this.y - height / 2;
  }

  private leftOf(panel: number): number {
    return this.left + panel * (this.panelWidth + PANEL_GAP);
  }

  private strips(line: readonly Panel[]): void {
    for (const place of this.layout.panelPlaces.toReversed()) {
      const { name, levels } = this.row.variables[place]!;
      const titles = line.map((panel) => stripTitle(name, levels[panel.levels[place]!]!, this.panelWidth - GAP));
      const [y, height] = [this.y, tallest(titles) + GAP];
      const middle = this.advance(height);
      titles.forEach(({ text }, at) => {
        this.canvas.box('strip', { x: this.leftOf(at), y, width: this.panelWidth, height });
        this.canvas.text('title', text, this.leftOf(at) + this.panelWidth / 2, middle);
      });
    }
  }

  private cells(line: readonly Panel[]): void {
    const { rowPlace, columnPlace } = this.layout;
    const { rowTitle } = this;
    if (rowTitle)
      this.canvas.text('sideTitle', rowTitle.text, MARGIN + rowTitle.height / 2, this.y + this.panelHeight / 2);
    for (let level = 0; level < this.panelHeight / CELL.height; level++) {
      line.forEach(({ columns, levels }, at) => {
        const inRow = rowPlace === undefined ? levels : levels.with(rowPlace, level);
        columns.forEach((column, across) => {
          this.painter.paint(inRow.with(columnPlace, column), this.leftOf(at) + across * CELL.width, this.y);
        });
      });
      const [label, middle] = [this.rowLabels[level], this.advance(CELL.height)];
      if (label) this.canvas.text('sideLabel', label.text, this.left - GAP, middle);
    }
  }

  private columnLabels(line: readonly Panel[]): void {
    const { levels } = this.row.variables[this.layout.columnPlace]!;
    const labels = line.flatMap(({ columns }, at) =>
      columns.map((level, across) => ({
        ...fit(levels[level]!, FONT_SIZE.label, CELL.width - 2, 5),
        x: this.leftOf(at) + (across + 0.5) * CELL.width,
      })),
    );
    for (const { text, x, height } of labels) this.canvas.text('label', text, x, this.y + GAP + height / 2);
    this.y += GAP + tallest(labels);
  }

  private columnTitles(line: readonly Panel[]): void {
    const { text, height } = fit(
      this.row.variables[this.layout.columnPlace]!.name,
      FONT_SIZE.title,
      this.panelWidth,
      6,
    );
    const middle = this.advance(height + GAP) + GAP / 2;
    for (const at of line.keys()) this.canvas.text('title', text, this.leftOf(at) + this.panelWidth / 2, middle);
  }
}

import { expect } from 'chai';
import fc from 'fast-check';
import { layOutGrid } from '../../dist/report/figures/grid-layout.js';
import { parsed, textsOf } from '../support/pages.js';
import { cellOf, factorVariable, rankedBy, refusal, reported, rowOf, rowWithCells } from '../support/reports.js';

const factorOf = (index, size) =>
  factorVariable(
    index,
    `f${index}`,
    Array.from({ length: size }, (_, level) => `l${level}`),
  );

function boxes(document, kind) {
  return [...document.querySelectorAll(`[aria-label="${kind}"] rect`)].map((node) => ({
    tip: node.textContent,
    fill: node.getAttribute('fill'),
    ...Object.fromEntries(['x', 'y', 'width', 'height'].map((name) => [name, Number(node.getAttribute(name))])),
  }));
}

/** Where each text is anchored. */
function labels(document) {
  return [...document.querySelectorAll('text')].map((node) => {
    const [x, y] = node
      .getAttribute('transform')
      .match(/[\d.]+/g)
      .map(Number);
    return { text: node.textContent, x, y };
  });
}

const holds = (box, { x, y }) => x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height;

describe('the genotype grid', () => {
  it('puts each cell under its own labels, with its own risk, bars and sums', async () => {
    const row = rowWithCells([factorOf(1, 3), 2, factorVariable(3, 'sex', ['F', 'M'])]);
    const figure = await parsed({ rows: [row] }, { format: 'svg' });
    const texts = labels(figure);
    const largest = Math.max(...row.cells.flatMap((cell) => [cell.positiveSum, -cell.negativeSum]));
    const tallest = Math.max(...boxes(figure, 'positive').map(({ height }) => height));
    for (const cell of row.cells) {
      const [side, column, sex] = cell.levels.map((level, place) => row.variables[place].levels[level]);
      const box = boxes(figure, cell.risk).find(({ tip }) =>
        tip.startsWith(`f1 = ${side}, rs2 = ${column}, sex = ${sex}:`),
      );
      const first = (area, names) => texts.find((label) => holds(area, label) && names.test(label.text)).text;
      expect(first({ ...box, x: 0, width: 999 }, /^l\d/)).to.equal(side);
      expect(first({ ...box, y: 0, height: 999 }, /^[AG]{2}/)).to.equal(column);
      const strip = boxes(figure, 'strip').find(({ x, width }) => x <= box.x && box.x < x + width);
      expect(first(strip, /sex/)).to.equal(`sex = ${sex}`);
      const [positive, negative, ...corners] = texts.filter((label) => holds(box, label)).map(({ text }) => text);
      expect([positive, negative.replace('−', '-')].map(Number)).to.deep.equal([
        cell.positiveSum,
        cell.negativeSum || 0,
      ]);
      expect(corners).to.deep.equal([`n = ${cell.people}`, { high: 'H', low: 'L' }[cell.risk]]);
      for (const [kind, sum] of [
        ['positive', cell.positiveSum],
        ['negative', -cell.negativeSum],
      ]) {
        const bar = boxes(figure, kind).find((each) => holds(box, each));
        expect(bar?.height ?? 0).to.be.closeTo((tallest * sum) / largest, 0.2);
      }
    }
    expect(boxes(figure, 'empty').filter(({ tip }) => tip)).to.have.length(18 - row.cells.length);
  });

  it('draws a cell paler the fewer people it holds, and says so', async () => {
    const lightness = (fill) => fill.match(/\w\w/g).reduce((sum, channel) => sum + parseInt(channel, 16), 0);
    const drawn = (cells) => parsed({ rows: [rowOf([1], { cells })] }, { format: 'svg' });
    for (const risk of ['high', 'low']) {
      const figure = await drawn([2, 20, 200].map((people, level) => ({ ...cellOf([level], people, 0), risk })));
      const [two, twenty, many, swatch] = boxes(figure, risk).map(({ fill }) => lightness(fill));
      expect(twenty).to.be.within(many + 30, two - 30);
      expect(many).to.equal(swatch);
      expect(figure.toString()).to.include('Paler if n is under 50');
    }
    expect((await drawn([cellOf([0], 50, 0)])).toString()).not.to.include('Paler');
  });

  it('has a place for every cell, once, whatever the levels', () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 13 }), { minLength: 1, maxLength: 4 });
    const property = fc.property(sizes, (counts) => {
      const { lines, rowPlace, columnPlace } = layOutGrid(counts.map((size, index) => factorOf(index, size)));
      const places = lines
        .flat()
        .flatMap(({ columns, levels }) =>
          Array.from({ length: counts[rowPlace] ?? 1 }, (_, level) =>
            rowPlace === undefined ? levels : levels.with(rowPlace, level),
          ).flatMap((inRow) => columns.map((column) => inRow.with(columnPlace, column).join())),
        );
      const cells = counts.reduce((product, size) => product * size);
      expect([places.length, new Set(places).size]).to.deep.equal([cells, cells]);
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
  });

  for (const [sum, label, unit] of [
    [123_456, '123.5', ' (× 10³)'],
    [0.0042, '4.20', ' (× 10⁻³)'],
    [4321.4, '4321', ''],
  ]) {
    it(`labels a sum of ${sum} as ${label}${unit}`, async () => {
      const cells = [{ ...cellOf([0], 1, 0), positiveSum: sum }];
      const texts = textsOf(await parsed({ rows: [rowOf([1], { cells })] }, { format: 'svg' }), 'text');
      expect(texts).to.include.members([label, `Sum of positive scores${unit}`]);
    });
  }

  it('draws by default the best model of any order, and says which', async () => {
    const rows = [rowOf([1], { test: 0.6 }), rowOf([1, 2], { test: 0.7 }), rowOf([1, 2, 3], { test: 0.65 })];
    const { text, infos } = await reported({ rows }, { format: 'svg' });
    expect(text).to.include('each cell of rs1 × rs2</title>');
    expect(infos.join()).to.include('rs1,rs2, by cvc');
  });

  it('is refused when there is nothing, or too much, to draw', async () => {
    const nothing = { rows: [], orders: [{ order: 2, winners: [undefined] }] };
    expect((await refusal(nothing, { format: 'svg' })).message).to.match(/nothing to draw/);
    const vast = { rows: [rowOf([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])] };
    expect((await refusal(vast, { format: 'svg' })).message).to.match(/59,049 cells.*--format json/);
    expect((await reported(vast, { format: 'html' })).text).to.include('59,049 cells are too many');
    expect((await reported(nothing, { format: 'html' })).text).to.include('No model meets the thresholds');
  });
});

describe('the interaction graph', () => {
  const GRAPH = { format: 'svg', graph: true };
  /** 400 people who score ±½, with these cases in the cells 00, 01, 10 and 11. */
  const pairOf = (cases, sizes = [100, 100, 100, 100]) =>
    rowOf([factorOf(1, 2), factorOf(2, 2)], {
      vt: 100,
      cells: cases
        .map((count, at) => cellOf([at >> 1, at & 1], count, sizes[at] - count))
        .filter(({ people }) => people),
    });
  const graphOf = (row) => parsed({ rows: [row] }, GRAPH);
  const lines = (figure) => textsOf(figure, '[aria-label="link"] title');
  const dashed = (figure) => figure.querySelector('[aria-label="link"]').hasAttribute('stroke-dasharray');

  // Cases of 70% against 30% give R² = 0.16. Adjusted: 1 − 0.84 × 399/398 on two groups, and 399/396 on four.
  it('shows synergy where neither variable acts alone', async () => {
    const figure = await graphOf(pairOf([70, 30, 30, 70]));
    expect(boxes(figure, 'variable').map(({ tip }) => tip)).to.deep.equal(['f1: 0.00%', 'f2: 0.00%']);
    expect([lines(figure), dashed(figure)]).to.deep.equal([['f1 × f2: 15.36%'], false]);
  });

  it('shows redundancy between two copies of one variable', async () => {
    const figure = await graphOf(pairOf([140, 0, 0, 60], [200, 0, 0, 200]));
    expect(boxes(figure, 'variable').map(({ tip }) => tip)).to.deep.equal(['f1: 15.79%', 'f2: 15.79%']);
    expect([lines(figure), dashed(figure)]).to.deep.equal([['f1 × f2: −15.79%'], true]);
  });

  it('puts a main effect in its own box, and not on the line', async () => {
    const figure = await graphOf(pairOf([70, 70, 30, 30]));
    expect(boxes(figure, 'variable').map(({ tip }) => tip)).to.deep.equal(['f1: 15.79%', 'f2: 0.00%']);
    expect(lines(figure)).to.deep.equal(['f1 × f2: 0.00%']);
  });

  it('shows no redundancy where there is no effect to share, however few the people', async () => {
    expect(lines(await graphOf(pairOf([1, 1, 1, 1], [2, 2, 2, 2])))).to.deep.equal(['f1 × f2: 0.00%']);
  });

  it('keeps the strongest lines and the significant ones, which it stars and darkens', async () => {
    const pairs = [1, 2, 3, 4, 5, 6, 7].flatMap((a, at, all) => all.slice(at + 1).map((b) => [a, b]));
    const rows = pairs.map((pair, at) => {
      const cells = [0, 1, 2, 3].map((cell) => (cell % 3 ? [49 - at, 51 + at] : [51 + at, 49 - at]));
      const table = cells.map((counts, cell) => cellOf([cell >> 1, cell & 1], ...counts));
      return rowOf(pair, { vt: 100, cells: table, df: 1, negLog10P: at === 0 ? 9 : 1 });
    });
    const figure = await parsed(rankedBy('interaction', rows), GRAPH);
    const drawn = [...pairs.slice(-12).reverse(), pairs[0]].map(([a, b]) => `rs${a} × rs${b}`);
    expect(lines(figure).map((tip) => tip.split(':')[0])).to.deep.equal(drawn);
    expect(lines(figure).filter((tip) => tip.endsWith('*'))).to.deep.equal(lines(figure).slice(-1));
    const strokes = [...figure.querySelectorAll('[aria-label="link"] title')].map((tip) =>
      tip.closest('g').getAttribute('stroke'),
    );
    expect(new Set(strokes.slice(0, -1)))
      .to.have.length(1)
      .and.not.include(strokes.at(-1));
    expect(textsOf(figure, 'text')).to.include('chr1:7,000');
  });

  it('is refused without a pair', async () => {
    expect((await refusal({ rows: [rowOf([1])] }, GRAPH)).message).to.match(/no graph to draw.*--order 1-2/);
  });
});

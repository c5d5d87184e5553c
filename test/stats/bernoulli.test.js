import { expect } from 'chai';
import { fillBernoulli } from '../../dist/stats/bernoulli.js';
import { Random } from '../../dist/stats/random.js';

function drawn(chance) {
  const bytes = new Uint8Array(2_000_000);
  fillBernoulli(bytes, chance, new Random(1, 1));
  return bytes;
}

describe('fillBernoulli', () => {
  for (const chance of [0.003, 0.05, 0.3, 0.5, 0.9]) {
    it(`draws each byte as often as eight independent bits of chance ${chance} give it`, () => {
      const bytes = drawn(chance);
      const counts = new Array(256).fill(0);
      for (const byte of bytes) counts[byte]++;
      counts.forEach((count, byte) => {
        const ones = byte.toString(2).replaceAll('0', '').length;
        const expected = bytes.length * chance ** ones * (1 - chance) ** (8 - ones);
        expect(count, `byte ${byte}`).to.be.closeTo(expected, 4.5 * Math.sqrt(expected) + 1);
      });
    });
  }

  it('is certain at chances 0 and 1', () => {
    expect([...new Set(drawn(0))]).to.eql([0]);
    expect([...new Set(drawn(1))]).to.eql([255]);
  });
});

import { COLOURS } from '../figures/figure.js';

export const STYLE = `
body { margin: 0 auto; padding: 1rem 1rem 4rem; max-width: 64rem; font: 16px/1.5 system-ui, sans-serif;
  color: ${COLOURS.ink}; background: ${COLOURS.paper}; overflow-wrap: break-word; }
h1 { font-size: 1.6rem; line-height: 1.25; }
h2 { margin: 2.5rem 0 0.5rem; font-size: 1.25rem; border-bottom: 1px solid ${COLOURS.line}; }
h3 { margin: 1.5rem 0 0.5rem; font-size: 1rem; }
code, pre { font: 0.85em ui-monospace, monospace; }
pre { padding: 0.75rem; white-space: pre-wrap; background: ${COLOURS.strip}; }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 0.15rem 1.25rem; }
dt, .note { color: ${COLOURS.muted}; }
dd, figure { margin: 0; }
ul { padding-left: 1.25rem; }
.note { font-size: 0.9rem; }
.warning { padding: 0.75rem 1rem; border-left: 4px solid ${COLOURS.accent}; background: #fdf1e4; }
.scroll { overflow: auto; }
.scroll:has(#models) { max-height: 32rem; }
.charts { display: flex; flex-wrap: wrap; column-gap: 3rem; }
.charts figure { max-width: 100%; }
svg { display: block; max-width: 100%; height: auto; }
figure .scroll > div { width: fit-content; }
table { width: 100%; border-spacing: 0; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3rem 0.5rem; text-align: right; }
td { white-space: nowrap; border-bottom: 1px solid ${COLOURS.strip}; }
th { position: sticky; top: 0; vertical-align: bottom; font-size: 0.8rem; line-height: 1.25;
  background: ${COLOURS.strip}; }
th code { display: block; font-weight: normal; white-space: nowrap; color: ${COLOURS.muted}; }
tr > :nth-child(2) { width: 30%; min-width: 9rem;
  text-align: left; white-space: normal; overflow-wrap: anywhere; }
th button { all: unset; display: block; width: 100%; cursor: pointer; }
th button:focus-visible { outline: 2px solid ${COLOURS.accent}; }
th button code::after { content: ' ↕'; }
th[aria-sort='ascending'] code::after { content: ' ▲'; color: ${COLOURS.accent}; }
th[aria-sort='descending'] code::after { content: ' ▼'; color: ${COLOURS.accent}; }
@media print {
  .scroll, .scroll:has(#models) { max-height: none; overflow: visible; }
  figure { break-inside: avoid; }
  table { font-size: 0.75rem; }
  figure .scroll > div { min-width: 0 !important; }
}
`;

/** A first click puts the best on top: small p values, large accuracies. NA stays last. */
export const SORTING_SCRIPT = `
for (const heading of document.querySelectorAll('#models th')) {
  heading.addEventListener('click', () => {
    const name = heading.querySelector('code').textContent;
    const sorted = heading.getAttribute('aria-sort');
    const ascending = sorted ? sorted === 'descending' : /^(order|model|p|p_.*)$/.test(name);
    const sign = ascending ? 1 : -1;
    const body = heading.closest('table').tBodies[0];
    const compare = (first, second) => {
      if (name === 'model') return sign * first.textContent.localeCompare(second.textContent, 'en', { numeric: true });
      const [left, right] = [Number(first.dataset.value), Number(second.dataset.value)];
      return isNaN(left) - isNaN(right) || sign * (left - right) || 0;
    };
    const at = heading.cellIndex;
    body.append(...[...body.rows].sort((first, second) => compare(first.cells[at], second.cells[at])));
    for (const other of heading.parentNode.cells) other.removeAttribute('aria-sort');
    heading.setAttribute('aria-sort', ascending ? 'ascending' : 'descending');
  });
}
`;

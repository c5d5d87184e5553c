// Starting a thread costs ten times what a small search does, so thousands of them run on the caller's thread instead.
import { Engine } from '../../dist/search/engine.js';
import { prepare } from '../../dist/search/prepare.js';
import { Scanner } from '../../dist/search/scanner.js';
import { search } from '../../dist/stages/search.js';
import { normalUpperTail } from '../../dist/stats/normal.js';

class InlinePool {
  constructor(job) {
    this.scanner = new Scanner(job, normalUpperTail);
  }

  async run(makeTask) {
    const task = structuredClone(makeTask());
    return structuredClone(this.scanner[task.kind](task));
  }

  close() {}
}

/** `search`, with everything real but the pool of threads. */
export async function searchInline(dataset, options, log) {
  const prepared = await prepare(dataset, options, log);
  const engine = new Engine(prepared, 1, new InlinePool(prepared.job));
  const { open } = Engine;
  Engine.open = async () => engine;
  try {
    return search(dataset, options, log);
  } finally {
    Engine.open = open;
  }
}

/** What was read ahead, then the rest. Leaving early closes the rest, even before it is reached. */
export async function* resume<Item>(first: Item, rest: AsyncIterator<Item>): AsyncGenerator<Item> {
  try {
    yield first;
    yield* { [Symbol.asyncIterator]: () => rest };
  } finally {
    await rest.return?.();
  }
}

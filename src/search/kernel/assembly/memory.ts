const CACHE_LINE: u64 = 64;
const LARGEST_BLOCK: u64 = (1 << 30) - 128;
/** Addresses would wrap round at 4 GiB. The margin is for small objects, which do not come from here. */
const MOST_RESERVED: u64 = u64(4032) << 20;

let reserved: u64 = 0;

/** Zeroed memory for count × size bytes, on a cache line. Nothing is ever freed. Traps when there is no room. */
export function reserve(count: usize, size: usize): usize {
  const bytes = u64(count) * u64(size) + CACHE_LINE;
  reserved += bytes + CACHE_LINE;
  if (bytes > LARGEST_BLOCK || reserved > MOST_RESERVED) unreachable();
  return (heap.alloc(usize(bytes)) + usize(CACHE_LINE - 1)) & ~usize(CACHE_LINE - 1);
}

export function at(array: usize, index: usize): usize {
  return load<usize>(array + (index << 2));
}

export function put(array: usize, index: usize, value: usize): void {
  store<usize>(array + (index << 2), value);
}

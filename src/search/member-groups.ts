/** The members, by their places in `members`, grouped by key. Each group ascends, and so do their first members. */
export function groupMembers(members: Int32Array, keyOf: (person: number, member: number) => number): number[][] {
  const groups = new Map<number, number[]>();
  members.forEach((person, member) => {
    const key = keyOf(person, member);
    const group = groups.get(key);
    if (group) group.push(member);
    else groups.set(key, [member]);
  });
  return [...groups.values()];
}

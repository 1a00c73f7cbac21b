/** A random order of `count` rows that takes no memory: a Feistel network, repeated until it lands among them. */
export function shuffled(count: number, seed: number): (position: number) => number {
  const side = Math.max(4, Math.ceil(Math.sqrt(count)));
  const mix = (value: number): number => {
    const once = Math.imul(value ^ (value >>> 16), 0x7feb352d);
    const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
    return (twice ^ (twice >>> 16)) >>> 0;
  };
  const keys = Array.from({ length: 6 }, (_, round) => mix(mix(seed) + round + 1));

  return (position) => {
    let at = position;
    do {
      let [left, right] = [Math.floor(at / side), at % side];
      for (const key of keys) [left, right] = [right, (left + mix(right ^ key)) % side];
      at = left * side + right;
    } while (at >= count);
    return at;
  };
}

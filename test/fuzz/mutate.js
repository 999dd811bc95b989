// Seeded changes to valid inputs.

/** Mulberry32, with the choices that the targets need. */
export function randomFrom(seed) {
  let state = seed;
  const below = (count) => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return Math.floor((((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32) * count);
  };
  return { below, pick: (items) => items[below(items.length)] };
}

const EDGES = [7, 8, 15, 16, 31, 32, 53, 63, 64].flatMap((bits) =>
  [-1n, 0n, 1n].map((step) => 2n ** BigInt(bits) + step),
);
export const NUMBERS = [0n, 1n, 2n, 3n, -1n, -2n, ...EDGES, ...EDGES.map((edge) => -edge)];

/** Changes words, numbers and characters. New words come from `others`, which is text of the kind. */
export function mutateText(text, others, { below, pick }) {
  const split = (whole) => whole.match(/\d+|[a-z_]+|\s+|./gis) ?? [""];
  const [tokens, spare] = [split(text), split(others)];
  for (let changes = 1 + below(1 + below(5)); changes > 0; changes--) {
    const at = below(tokens.length);
    const isLike = (token) => /^\d/.test(token) === /^\d/.test(tokens[at]) && /^\w/.test(token);
    const numbers = [...tokens.keys()].filter((place) => /^\d/.test(tokens[place]));
    pick([
      () => tokens.splice(at, 1 + below(3)),
      () => tokens.splice(at, 0, pick(spare)),
      () => tokens.splice(at, 1, pick(spare.filter(isLike)) ?? ""),
      () => tokens.splice(at, 0, ...spare.slice(below(spare.length)).slice(0, below(20))),
      () => tokens.splice(at, 1, String.fromCharCode(below(pick([128, 256, 65536])))),
      () => tokens.splice(pick(numbers) ?? at, 1, String(pick(NUMBERS))),
      () => tokens.splice(pick(numbers) ?? at, 1, String(below(40))),
      () => {
        const part = tokens.slice(at, at + 1 + below(4)).join("");
        tokens.splice(at, 0, part.slice(0, 20).repeat(pick([1, 2, 70, 70, 20_000])));
      },
      () => tokens.splice(below(4) === 0 ? at : tokens.length),
    ])();
  }
  return tokens.join("");
}

/** Primitives on a few float64 elements, in JavaScript, with the addon's results. Offsets and strides are in bytes. */

/** Up to this many multiplications, native/cpu/matmul.cpp adds the terms in order. */
export const TINY_PRODUCT = 128;

export function multiplyTiny(
  rows: number,
  depth: number,
  columns: number,
  a: Float64Array,
  aOffset: number,
  aDown: number,
  aAcross: number,
  b: Float64Array,
  bOffset: number,
  bDown: number,
  bAcross: number,
  result: Float64Array,
  offset: number,
): void {
  const aStep = aAcross >> 3;
  const bStep = bDown >> 3;
  let next = offset >> 3;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      let left = (aOffset + row * aDown) >> 3;
      let right = (bOffset + column * bAcross) >> 3;
      let total = 0;
      for (let term = 0; term < depth; term++, left += aStep, right += bStep) {
        total += a[left] * b[right];
      }
      result[next++] = total;
    }
  }
}

/** Writes the int64 position of each packed row's first extreme, or first NaN. */
export function locateInRows(
  isMaximum: boolean,
  rows: number,
  length: number,
  values: Float64Array,
  offset: number,
  words: Int32Array,
  resultOffset: number,
): void {
  let start = offset >> 3;
  for (let row = 0, next = resultOffset >> 2; row < rows; row++, start += length) {
    let best = values[start];
    let place = 0;
    for (let at = 1; at < length && !Number.isNaN(best); at++) {
      const value = values[start + at];
      if (!(isMaximum ? value <= best : value >= best)) {
        best = value;
        place = at;
      }
    }
    words[next++] = place;
    words[next++] = 0;
  }
}

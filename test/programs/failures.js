// Finds where a program differs from NumPy, and makes it as short as it can be.
import { inspect } from "node:util";

const ELEMENTS = {
  bool: Uint8Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float16: Uint16Array,
  float32: Float32Array,
  float64: Float64Array,
  complex64: Float32Array,
  complex128: Float64Array,
};

/** A complex number is two of them, and a float16 is shown as its bits. */
function numbersIn({ kind, data }) {
  return new ELEMENTS[kind.split(" ")[0]](new Uint8Array(Buffer.from(data, "base64")).buffer);
}

/** Undefined if the cells did just what NumPy did. */
export function difference({ expected, isDetailed }, { seen, complaint }) {
  if (complaint !== "") {
    return complaint;
  }
  for (let at = 0; at < Math.max(seen.length, expected.length); at++) {
    const [ours, theirs] = [seen[at], expected[at]];
    const which = `see() number ${at + 1}`;
    if (ours?.kind !== theirs?.kind) {
      return `${which} got ${ours?.kind}, but in NumPy ${theirs?.kind}`;
    }
    if (ours.data !== theirs.data) {
      if (!isDetailed) {
        return `${which}, ${ours.kind}, has other values than in NumPy`;
      }
      const [got, wanted] = [ours, theirs].map(numbersIn);
      const place = wanted.findIndex((value, place) => !Object.is(value, got[place]));
      return `${which}, ${ours.kind}, has ${inspect(got[place])} at ${place}, but in NumPy ${inspect(wanted[place])}`;
    }
  }
  return undefined;
}

/** Drops statements, the last first, for as long as the program still differs. */
export async function shrunk({ seed, statements }, generator, notebook) {
  const attempt = async (dropped, isDetailed) => {
    const program = await generator.program(seed, dropped, isDetailed);
    const problem = program && difference(program, (await notebook.run([program]))[0]);
    return { program, problem };
  };
  const dropped = [];
  for (let before = -1; before < dropped.length; ) {
    before = dropped.length;
    for (let at = statements - 1; at >= 0; at--) {
      if (!dropped.includes(at) && (await attempt([...dropped, at], false)).problem) {
        dropped.push(at);
      }
    }
  }
  return attempt(dropped, true);
}

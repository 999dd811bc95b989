import fc from "fast-check";
import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { agree, agreeOnCall, float } from "../support/oracle.ts";
import { ALL, sample } from "../support/samples.ts";

const m = sample("int16", [3, 4]);
const cube = sample("float32", [2, 1, 3]);
const big = sample("float64", [90, 70]);

// biome-ignore format: one case a line
const CALLS = [
  ["zeros", [2, 0]], ["zeros", []],
  ["ones", [70, 70], "int8"],
  ["full", [2, 2], 0.5], ["full", [2, 4], sample("int8", [4])],
  ["zeros_like", m], ["ones_like", m, { dtype: "bool", shape: [2] }], ["full_like", m, 2.5],
  ["eye", 3], ["eye", 70, 90, -2, "int8"], ["identity", 2, "complex64"],
  ["arange", 5], ["arange", 10, 0, -3], ["arange", 3, 3], ["arange", float(4)], ["arange", 0.1, 1, 0.3],
  ["arange", 1, 5000, 0.7], ["arange", 0.1, 9, 0.3, "float32"], ["arange", 0.5, 5, 1.5, "int32"],
  ["arange", 300, { dtype: "int8" }], ["arange", 2n ** 60n, 2n ** 60n + 3n], ["arange", 3, { dtype: "complex64" }],
  ["linspace", 0, 1], ["linspace", -0.3, 7.1, 5000], ["linspace", 0, 1, 4096, { endpoint: false }],
  ["linspace", 2, 3, 1], ["linspace", 2, 3, 0], ["linspace", 2, 2, 3],
  ["linspace", -5, 5, 7, { dtype: "int8" }], ["linspace", 0, 1, 4, { retstep: true }],
  ["logspace", 0, 3, 4], ["logspace", 0, 4, 5, { base: 2 }],
  ["meshgrid", np.arange(2), np.ones(3), np.arange(4)],
  ["meshgrid", np.arange(2), np.ones(3), { indexing: "ij", sparse: true }],
  ["array", [[1.5, 2], [3, 4]]], ["array", [1n, true]], ["array", []],
  ["array", [m, m]], ["array", [1.5, np.complex(0, 1)]], ["array", 2.5, { ndmin: 2 }],
  ["asarray", m, "float32"], ["ascontiguousarray", m.T], ["copy", m],
  ["reshape", m, [2, -1]], ["reshape", m, [2, 6], { order: "F" }],
  ["ravel", m, "F"], ["squeeze", cube],
  ["expand_dims", m, [0, -1]], ["broadcast_to", cube, [4, 2, 5, 3]],
  ["transpose", cube], ["transpose", cube, [1, 2, 0]],
  ["swapaxes", cube, 0, -1], ["moveaxis", cube, [0, 1], [-1, 0]], ["matrix_transpose", cube],
  ["concatenate", [m, sample("float32", [2, 4])]], ["concatenate", [m, m], -1], ["concatenate", [m, cube], null],
  ["concatenate", [big, big], 1], ["concatenate", m],
  ["stack", [m, m], -1], ["stack", [big, big], 1], ["stack", [1.5, 2.5]],
  ["vstack", [m, np.ones(4)]], ["hstack", [m, m]], ["hstack", [np.ones(2), 2.5]],
];

// biome-ignore format: several cases a line
const REFUSED = [
  ["zeros", [-1]], ["zeros", 2.5], ["zeros", 3, "nonsense"], ["zeros", [1e7, 1e7]],
  ["zeros", [1e10, 1e10]], ["full", 3, sample("int8", [4])], ["arange", 0, Infinity], ["arange", NaN],
  ["linspace", 2, 3, -1], ["array", [[1.5], [2, 3]]], ["array", [300], "uint8"], ["reshape", m, [5, -1]],
  ["reshape", m, [-1, -1]], ["reshape", np.zeros(0), [-1, 0]], ["squeeze", cube, 0],
  ["expand_dims", m, 3], ["broadcast_to", m, [4]], ["transpose", cube, [0, 1]],
  ["transpose", cube, [0, 1, 1]], ["swapaxes", cube, 0, 3], ["concatenate", [m, m.T]],
  ["concatenate", [m, cube]], ["concatenate", []], ["concatenate", [m], 2],
  ["concatenate", [cube], { dtype: "int8" }], ["stack", [m, m.T]],
];

test.each(CALLS.map((call, at) => [call[0], at]))("%s, case %i", (name, at) =>
  agreeOnCall(name, CALLS[at].slice(1)),
);

test.each(REFUSED.map((call, at) => [call[0], at]))("%s, refusal %i", (name, at) =>
  agreeOnCall(name, REFUSED[at].slice(1), { fails: true }),
);

test.each(ALL)("%s goes to lists and back", async (dtype) => {
  const a = sample(dtype, [3, 2]);
  await agree("a", () => np.array(a.tolist(), dtype), { a });
});

test("the dtype follows the kind of value, never the value", () => {
  const made = [[1, 2], [1n], [true], new Uint16Array(2), [new Float32Array(2)]].map((value) =>
    String(np.array(value).dtype),
  );
  expect(made).toEqual(["float64", "int64", "bool", "uint16", "float32"]);
  expect(np.array([2n ** 53n + 1n, 5n]).tolist()).toEqual([2n ** 53n + 1n, 5]);
  expect(() => np.array(["1"])).toThrow('cannot make an array from "1"');
});

test("a list that contains itself is refused", () => {
  const loop = [];
  loop.push(loop);
  expect(() => np.array(loop)).toThrow(/at most 64 dimensions/);
});

test("reshape and ravel give a view exactly when NumPy does", async () => {
  const slice = fc.constantFrom(":", "::2", "::-1", ":2", "1:2");
  const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  const shape = fc.constantFrom(
    [-1],
    [2, -1],
    [-1, 2],
    [2, -1, 2],
    [1, -1, 1],
    [3, 2, -1],
    [-1, 4],
  );
  const property = fc.asyncProperty(
    fc.tuple(slice, slice, slice),
    order,
    shape,
    (slices, axes, wanted) => {
      const ours = () => {
        const a = np.arange(96).reshape(4, 6, 4);
        const view = a.get(...slices).transpose(axes);
        const results = [view.reshape(wanted), view.ravel(), view.flatten()];
        a.fill(0);
        return results;
      };
      const code = `a = np.arange(96).reshape(4, 6, 4)\nv = a[${slices}].transpose(axes)
r = v.reshape(wanted), v.ravel(), v.flatten()\na.fill(0)\nr`;
      return agree(code, ours, { axes, wanted });
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 300 });
});

test("real and imag are views", async () => {
  const ours = ({ z }) => {
    const copy = z.mul(1);
    copy.imag = copy.real.get("::-1");
    return copy;
  };
  await agree("z.imag = z.real[::-1]\nz", ours, { z: sample("complex64", [5000]) });
});

test("flat goes through a long array in row-major order", () => {
  const a = np.arange(70_000).reshape(7, -1).T;
  return agree("a.flatten()", () => np.array([...a.flat], "int64"), { a });
});

test("bigints past int64 make a uint64 array, but no position", async () => {
  for (const values of [[2n ** 63n], [true, 2n ** 64n - 1n], [-1n, 2n ** 63n]]) {
    await agreeOnCall("array", [values]);
  }
  expect(() => np.take([1, 2], 2n ** 64n - 1n)).toThrow(/out of bounds/);
});

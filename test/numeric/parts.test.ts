/** A view can have another dtype than the array that owns its memory, deferred or not. */
import { describe, expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { DEFER_SIZE } from "../support/engine.ts";
import { agree } from "../support/oracle.ts";

describe.each([DEFER_SIZE - 1, DEFER_SIZE])("the parts of %i complex numbers", (size) => {
  const ones = () => np.full(size, np.complex(1, 2));

  test("a real part has no imaginary part", () => {
    const z = ones();
    expect(z.add(1).real.add(z).get(0)).toEqual(np.complex(3, 2));
    expect(np.count_nonzero(z.sub(1).real)).toBe(0);
  });

  test("assigning the real parts keeps the array", () => {
    const w = np.zeros(size, "complex128");
    w.real = np.ones(size);
    expect(w.get(0)).toEqual(np.complex(1, 0));
  });

  test("filling the real parts keeps the imaginary ones", () => {
    const w = ones().mul(2);
    w.real.fill(7);
    expect(w.sum()).toEqual(np.complex(7 * size, 4 * size));
  });

  test.each(["complex64", "complex128"])("of %s, as operands and outputs", async (dtype) => {
    const fresh = () => np.arange(size).astype(dtype).mul(np.complex(1, -2));
    const written = (write) => {
      const w = fresh();
      write(w);
      return w;
    };
    const python = `
def fresh(): return np.arange(${size}).astype("${dtype}") * (1 - 2j)
a, b, c, d = fresh(), fresh(), fresh(), fresh()
np.add(a.real, a.imag, out=a.real)
b.real[b.imag < -9] = 5
np.cumsum(np.ones(${size}), out=c.real)
d[...] = d.real
[a, b, c, d, fresh().real.copy(), fresh().real.astype("int32"), np.where(True, fresh().real, 0)]`;
    await agree(python, () => [
      written((w) => np.add(w.real, w.imag, w.real)),
      written((w) => w.real.set(fresh().imag.lt(-9), 5)),
      written((w) => np.cumsum(np.ones(size), { out: w.real })),
      written((w) => w.set("...", w.real)),
      fresh().real.copy(),
      fresh().real.astype("int32"),
      np.where(true, fresh().real, 0),
    ]);
  });
});

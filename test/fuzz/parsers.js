// Each target makes a function that tries one input, and throws unless the outcome is acceptable:
// a sane value, or an error of a kind that the parser means to give.
import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { Wire } from "../../dist/kernel-server/protocol/wire.js";
import { np } from "../../dist/numeric/index.js";
import { Bytes } from "../../dist/numeric/np/io/binary.js";
import { npyPieces, readNpy } from "../../dist/numeric/np/io/npy.js";
import { mutateText } from "./mutate.js";

/** Whether `work` succeeded. */
export function refusing(kinds, input, work) {
  try {
    work();
    return true;
  } catch (error) {
    if (!kinds.includes(error.name) || /internal error|outside its memory/.test(error.message)) {
      throw new Error(`on ${JSON.stringify(input).slice(0, 500)}`, { cause: error });
    }
    return false;
  }
}

function slices(random) {
  const array = np.arange(120).reshape(2, 3, 4, 5);
  const seeds = ["1:, ::2", "..., -1", "None, 1:-1:2, 0", ":, ::-1, 3:0:-2, None", "0, 1, 2, 3"];
  return () => {
    const text = mutateText(random.pick(seeds), seeds.join(), random);
    return refusing(["IndexError", "ValueError"], text, () => {
      const values = np.ravel(array.get(text)).tolist();
      assert.equal(new Set(values).size, values.length);
      assert.ok(values.every((value) => value >= 0 && value < 120));
    });
  };
}

function einsum(random) {
  const seeds = ["ij,jk->ik", "ii->i", "...i,...i->...", "ij,jk,kl", "ijk->kji", "i,j", "a...b, b"];
  return () => {
    const text = mutateText(random.pick(seeds), `${[...seeds.join()].join(" ")} A Z`, random);
    const terms = text.split("->")[0].split(",").slice(0, 80);
    const operands = terms.map((term) =>
      np.ones(Array(Math.min(term.replace(/[^a-z]/gi, "").length, 4)).fill(2)),
    );
    return refusing(["ValueError", "MemoryError"], text, () => {
      // Every element is a count of combinations of indices, each of which has two values.
      assert.ok(Number.isInteger(Math.log2(np.max(np.einsum(text, ...operands)))));
    });
  };
}

function npy(random) {
  const arrays = [
    np.eye(3),
    np.arange(6).reshape(1, 2, 3),
    np.ones(2, "complex64"),
    np.zeros([0, 2]),
  ];
  const seeds = arrays.map((array) => Buffer.concat([...npyPieces(array)]));
  const words =
    "{'descr': '>f2', 'fortran_order': True, 'shape': (4L,), } [('a', '|b1')] '<U3' '|O'";
  return () => {
    const seed = random.pick(seeds);
    const end = 10 + seed.readUInt16LE(8);
    const header = Buffer.from(mutateText(seed.toString("latin1", 10, end).trim(), words, random));
    const version = random.pick([1, 1, 2, 3]);
    const length = Buffer.alloc(4);
    length.writeUInt32LE(header.length);
    const file = Buffer.concat([
      seed.subarray(0, 6),
      Buffer.of(version, 0),
      length.subarray(0, version === 1 ? 2 : 4),
      header,
      seed.subarray(end),
    ]);
    if (random.below(4) === 0) {
      file[random.below(12)] = random.below(256);
    }
    const kept = file.subarray(0, random.below(8) === 0 ? random.below(file.length) : file.length);
    return refusing(["ValueError"], kept.toString("latin1"), () => {
      assert.ok(readNpy(Bytes.of("fuzzed.npy", kept)).nbytes <= kept.length);
    });
  };
}

function wire(random) {
  const [key, scheme] = ["a key", "hmac-sha256"];
  const sign = (parts) => createHmac("sha256", key).update(parts.join("")).digest("hex");
  const seeds = [
    '{"msg_id": "1", "msg_type": "execute_request", "more": [[{"a": [1]}]], "version": "5.5"}',
    "{}",
    "{}",
    '{"code": "1 + \\u0031", "silent": false, "user_expressions": {"a": null}}',
  ];
  return () => {
    const [parts, changed] = [[...seeds], random.below(4)];
    parts[changed] = mutateText(parts[changed], seeds.join(), random);
    if (random.below(20) === 0) {
      const depth = random.pick([10, 1000, 100_000]);
      parts[changed] = seeds[changed].replace("[1]", "[".repeat(depth) + "]".repeat(depth));
    }
    const isSigned = random.below(4) > 0 || parts.join("") === seeds.join("");
    const frames = ["who", "<IDS|MSG>", sign(isSigned ? parts : seeds), ...parts, "a buffer"];
    if (random.below(8) === 0) {
      frames.splice(random.below(frames.length), 1);
    }
    const link = new Wire(key, scheme);
    let header;
    const isRead = refusing(["Error", "SyntaxError"], frames, () => {
      ({ header } = link.decode(frames.map((frame) => Buffer.from(frame))));
    });
    // Whatever is accepted gets a reply, which holds its header.
    return (
      isRead &&
      refusing([], frames, () => {
        assert.ok(isSigned);
        link.encode([], "status", header, {});
      })
    );
  };
}

export const PARSERS = { slices, einsum, npy, wire };

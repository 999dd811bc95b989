/** Reads a release's files. Every bit must be that of the array which NumPy made for it to save. */
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";

export function fileBreaks(np, folder, files) {
  return files.flatMap(({ file, read, expected }) => {
    try {
      const array = new Function("np", "path", `return ${read}`)(np, join(folder, file));
      const bytes = Buffer.from(array.tobytes()).toString("hex");
      const found = { dtype: array.dtype.name, shape: [...array.shape], bytes };
      return isDeepStrictEqual(found, expected) ? [] : `${file} reads as ${JSON.stringify(found)}`;
    } catch (error) {
      return `${file} cannot be read: ${error.message}`;
    }
  });
}

export const MEBIBYTE = 2 ** 20;
/** Large data goes to and from files and ranks in pieces of this size. */
export const PIECE_BYTES = 16 * MEBIBYTE;

export function formatBytes(bytes: number): string {
  const units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  return `${Number((bytes / 1024 ** power).toPrecision(3))} ${units[power]}`;
}

/** A field as a picture, for the static form of a figure. */
import { colored, shareOf } from "./colors.js";
import { extentOf, type Field, type Range } from "./drawing.js";

const SMOOTH_PIXELS = 480;

export function fieldExtent({ kind }: Field, centres: Float64Array): Range {
  const ends = [centres[0], centres[centres.length - 1]];
  return kind === "contour" ? [Math.min(...ends), Math.max(...ends)] : extentOf(centres);
}

/** For each pixel from the low end of an axis, its position among the centres, with a fraction. */
function samples(field: Field, centres: Float64Array): number[] {
  const [low, high] = fieldExtent(field, centres);
  const step = (high - low) / centres.length;
  const isEven = centres.every(
    (centre, at) => at === 0 || Math.abs(Math.abs(centre - centres[at - 1]) - step) < 0.01 * step,
  );
  const count = isEven && field.kind !== "contour" ? centres.length : SMOOTH_PIXELS;
  const isFalling = centres[0] > centres[centres.length - 1];
  const rising = isFalling ? centres.toReversed() : centres;
  let before = 0;
  return Array.from({ length: count }, (_, pixel) => {
    const place = low + ((pixel + 0.5) * (high - low)) / count;
    while (before + 2 < rising.length && rising[before + 1] <= place) {
      before++;
    }
    const position =
      before +
      Math.min(
        Math.max((place - rising[before]) / (rising[before + 1] - rising[before]) || 0, 0),
        1,
      );
    return isFalling ? rising.length - 1 - position : position;
  });
}

export function rasterOf(field: Field, isTopDown: boolean): string {
  const { kind, x, y, z, range } = field;
  const columns = samples(field, x);
  const rows = isTopDown ? samples(field, y) : samples(field, y).reverse();
  const between = (position: number, at: (index: number) => number): number => {
    const fraction = position % 1;
    return kind !== "contour"
      ? at(Math.round(position))
      : at(Math.floor(position)) * (1 - fraction) + at(Math.ceil(position)) * fraction;
  };
  const shares = new Float64Array(rows.length * columns.length).map((_, pixel) => {
    const column = columns[pixel % columns.length];
    return shareOf(
      between(rows[Math.floor(pixel / columns.length)], (row) =>
        between(column, (index) => z[row * x.length + index]),
      ),
      range,
    );
  });
  return colored(shares, columns.length, field.colormap, kind === "contour" ? field.levels : 255);
}

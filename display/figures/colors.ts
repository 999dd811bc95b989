/** Colours that read on light and on dark backgrounds. */
import * as schemes from "d3-scale-chromatic";
import { encode } from "fast-png";

export const SERIES_COLORS: readonly string[] = schemes.schemeCategory10;

const COLORMAPS = {
  viridis: schemes.interpolateViridis,
  inferno: schemes.interpolateInferno,
  magma: schemes.interpolateMagma,
  plasma: schemes.interpolatePlasma,
  cividis: schemes.interpolateCividis,
  turbo: schemes.interpolateTurbo,
  coolwarm: (share: number) => schemes.interpolateRdBu(1 - share),
  gray: (share: number) => `rgb(${Array(3).fill(Math.round(255 * share))})`,
};

export type ColormapName = keyof typeof COLORMAPS;
export const COLORMAP_NAMES = Object.keys(COLORMAPS) as ColormapName[];

/** From the lowest value's colour to the highest's. */
export function colorsOf(name: ColormapName, count: number): string[] {
  return Array.from({ length: count }, (_, at) =>
    COLORMAPS[name](count === 1 ? 0.5 : at / (count - 1)),
  );
}

function channelsOf(color: string): number[] {
  return color.startsWith("#")
    ? [...Buffer.from(color.slice(1), "hex")]
    : (color.match(/\d+/g) ?? []).map(Number);
}

export function pngUri(image: Parameters<typeof encode>[0]): string {
  return `data:image/png;base64,${Buffer.from(encode(image)).toString("base64")}`;
}

/** A PNG of values from 0 to 1, in `levels` colours, up to 255. NaN is transparent. */
export function colored(
  shares: Float64Array,
  width: number,
  name: ColormapName,
  levels = 255,
): string {
  const palette = [
    [0, 0, 0, 0],
    ...colorsOf(name, levels).map((color) => [...channelsOf(color), 255]),
  ];
  const data = Uint8Array.from(shares, (share) =>
    Number.isNaN(share) ? 0 : 1 + Math.min(Math.max(Math.floor(share * levels), 0), levels - 1),
  );
  return pngUri({ width, height: shares.length / width, data, channels: 1, palette });
}

/** Where a value is in a range. Halving first keeps the widest range finite. */
export function shareOf(value: number, [low, high]: readonly number[]): number {
  return (value / 2 - low / 2) / (high / 2 - low / 2);
}

/** The settings for showing arrays as text. */

import { ValueError } from "../../base/errors.js";
import type { Flag, NumberLike, Rest } from "../../engine/arguments.js";
import { bind, toChoice, toCount, toFlag, toNumber, toText } from "../../engine/arguments.js";

export interface PrintOptions {
  /** The most digits after the point; 8 at first. */
  precision: number;
  /** An array with more elements shows only its edges; 1000 at first. */
  threshold: number;
  /** How many elements show at each edge; 3 at first. */
  edgeitems: number;
  linewidth: number;
  /** True shows small numbers without an exponent. */
  suppress: boolean;
  nanstr: string;
  infstr: string;
  /** What goes before a positive number, where "-" means nothing. */
  sign: "-" | "+" | " ";
  /**
   * "maxprec" shows the digits that identify a number, up to `precision`; "maxprec_equal" pads them
   * with zeros; "fixed" always shows `precision`; "unique" has no limit.
   */
  floatmode: "maxprec" | "maxprec_equal" | "fixed" | "unique";
}

type Given<T> = T extends number ? NumberLike : T extends boolean ? Flag : T;
type Settings = { [Key in keyof PrintOptions]?: Given<PrintOptions[Key]> | null };

export const printOptions: PrintOptions = {
  precision: 8,
  threshold: 1000,
  edgeitems: 3,
  linewidth: 75,
  suppress: false,
  nanstr: "nan",
  infstr: "inf",
  sign: "-",
  floatmode: "maxprec",
};

/**
 * Changes how arrays are shown from now on. Options that are left out stay as they are.
 *
 * @example
 * np.set_printoptions({ precision: 3, suppress: true });
 * np.set_printoptions({ precision: 8, suppress: false })
 */
export function set_printoptions(...rest: Rest<[precision: NumberLike | null], Settings>): void {
  const old = printOptions;
  const given = bind("set_printoptions", rest, Object.keys(old) as (keyof PrintOptions)[]);
  const options: PrintOptions = {
    precision: toCount(given.precision ?? old.precision, "precision"),
    threshold: toNumber(given.threshold ?? old.threshold, "threshold"),
    edgeitems: toCount(given.edgeitems ?? old.edgeitems, "edgeitems"),
    linewidth: toNumber(given.linewidth ?? old.linewidth, "linewidth"),
    suppress: toFlag(given.suppress, "suppress", old.suppress),
    nanstr: toText(given.nanstr ?? old.nanstr, "nanstr"),
    infstr: toText(given.infstr ?? old.infstr, "infstr"),
    sign: toChoice(given.sign, "sign", ["-", "+", " "], old.sign),
    floatmode: toChoice(
      given.floatmode,
      "floatmode",
      ["maxprec", "maxprec_equal", "fixed", "unique"],
      old.floatmode,
    ),
  };
  if (options.precision > 90 || options.edgeitems === 0 || Number.isNaN(options.threshold)) {
    throw new ValueError(
      "precision must be at most 90, edgeitems at least 1, and threshold not NaN",
    );
  }
  Object.assign(printOptions, options);
}

/** A statement as the cell compiler hands it over. The compiler imports this file, so it imports nothing. */

/** A number stands for the value that the statement is given at that position. */
export type Term =
  | number
  /** A value that is an operator's result, which nothing else can see. */
  | readonly ["temporary", position: number]
  | readonly ["number", text: string, spelling: "int" | "float"]
  | readonly ["fixed", value: string | boolean | null]
  | readonly ["list", items: readonly Term[]]
  | readonly ["options", { readonly [name: string]: Term }]
  | readonly ["operator", sign: string, operands: readonly Term[]]
  /** `target += value` and the like, for a variable or a field. It gives what that is to hold. */
  | readonly ["update", sign: string, target: Term, value: Term]
  | Indexing
  /** Through brackets, with a sign for `+=` and the like. */
  | readonly ["assign", sign: string | null, target: Indexing, value: Term]
  /** `callee` must turn out to be the library's function of that name. */
  | readonly ["call", name: string, callee: number, given: readonly Term[]]
  | readonly ["method", name: string, receiver: Term, given: readonly Term[]]
  | readonly ["math", name: string, given: readonly Term[]];

export type Indexing = readonly ["index", target: Term, keys: readonly Key[]];

/** The parts that come from text such as `"1:-1"` or `${i}:` must be whole numbers. */
export type Key =
  | Term
  | readonly ["slice", start: Bound, stop: Bound, step: Bound]
  | readonly ["position", Bound]
  | readonly ["ellipsis"];

/** `-${n}` is no number if `n` is negative. */
export type Bound = Term | readonly ["minus", Term] | null;

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

export const UFUNCS =
  words(`add subtract multiply divide true_divide floor_divide remainder mod fmod
  power pow negative positive absolute abs fabs sign square reciprocal conjugate conj maximum minimum
  fmax fmin floor ceil trunc rint copysign heaviside sqrt cbrt hypot exp exp2 expm1 log log2 log10
  log1p logaddexp sin cos tan arcsin arccos arctan arctan2 sinh cosh tanh arcsinh arccosh arctanh
  deg2rad rad2deg equal not_equal less less_equal greater greater_equal isnan isinf isfinite
  logical_and logical_or logical_xor logical_not bitwise_and bitwise_or bitwise_xor invert left_shift
  right_shift`);

export const TOTALS = words("sum prod max min any all mean var std argmax argmin");

/** These give views. */
export const VIEWS = words("flip transpose reshape ravel real imag");

/** The functions of `np`, `np.fft` and `np.linalg` that plans know. */
export const FUNCTIONS: ReadonlySet<string> = new Set([
  ...UFUNCS,
  ...TOTALS,
  ...VIEWS,
  ...words(`where nonzero flatnonzero bincount append hstack vstack clip count_nonzero norm dot matmul outer roll diff concatenate stack
    cumsum cumprod fft ifft solve inv copy array zeros ones
    zeros_like ones_like eye arange linspace complex`),
]);

export const METHODS: ReadonlySet<string> = new Set([
  ...TOTALS,
  ...words("dot copy astype cumsum cumprod clip transpose reshape ravel flatten"),
]);
/** These give views, and are written as methods with no arguments. */
export const PROPERTIES = words("T real imag");

export const MATH_ROUNDINGS = words("floor ceil round trunc sign imul clz32");
/** These give an int for ints. */
export const MATH_KEEPING = words("abs min max");
export const MATH: ReadonlySet<string> = new Set([
  ...MATH_ROUNDINGS,
  ...MATH_KEEPING,
  ...words(
    "sqrt cbrt exp log log2 log10 pow hypot sin cos tan asin acos atan atan2 sinh cosh tanh",
  ),
]);

/** The functions of `np` whose results have the origins of their arguments. */
export const UFUNCS_KEEPING = words(`abs absolute negative positive sign square minimum maximum fmin
  fmax add subtract multiply power pow mod remainder fmod floor_divide clip floor ceil trunc round around`);

/** The operation that each operator stands for on arrays. */
export const BINARY_OPERATIONS = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
  "**": "power",
  "&": "bitwise_and",
  "|": "bitwise_or",
  "^": "bitwise_xor",
  "<<": "left_shift",
  ">>": "right_shift",
  "<": "less",
  "<=": "less_equal",
  ">": "greater",
  ">=": "greater_equal",
  "==": "equal",
  "!=": "not_equal",
} as const;

export const UNARY_OPERATIONS = { "-": "negative", "+": "positive", "~": "invert" } as const;

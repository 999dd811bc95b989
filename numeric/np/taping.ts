/** Which public functions may be replayed from tapes; see backends/cpu/tapes/taped.ts. */

import { taped } from "../backends/cpu/tapes/taped.js";
import { fromNumbers } from "./creation/convert.js";

const words = (text: string): string[] => text.trim().split(/\s+/);

/** They read or change something besides arrays, or ask where an array's memory is. */
const IMPURE =
  words(`device use sync memory scope set_printoptions load loadtxt genfromtxt fromfile frombuffer
  read_csv read_wav save savez savez_compressed savetxt tofile tobytes to_device setflags view shares_memory
  empty empty_like`);

/** They give views, write their arguments or touch no array, so looking for a tape would only cost time. */
const UNSERVED =
  words(`asarray ascontiguousarray atleast_1d atleast_2d atleast_3d broadcast_arrays broadcast_to
  broadcast_shapes can_cast complex copyto diagonal dtype expand_dims fill_diagonal finfo flip fliplr flipud
  iinfo imag isdtype isscalar issubdtype iscomplexobj isrealobj matrix_transpose moveaxis ndim ndarray permute_dims
  place promote_types put put_along_axis putmask ravel real reshape result_type rollaxis rot90 shape size
  sliding_window_view split array_split hsplit vsplit dsplit squeeze swapaxes transpose unstack`);

/** A plan of one operation does their usual calls, on arrays of any size. */
const PLANNED = words(`dot matmul where copy astype array
  zeros ones full zeros_like ones_like full_like take bincount nonzero flatnonzero`);

/** The same where they are given nothing but the array. */
const TOTALS = words("sum prod max min amax amin any all mean argmax argmin count_nonzero norm");

/** They make an array of their first argument before all else. As one, it may change without needing another tape. */
const CONVERTING = [...TOTALS, ...words("interp digitize round around clip median std var")];

const UNTAPED: ReadonlySet<string> = new Set([...IMPURE, ...UNSERVED, ...PLANNED]);

/** So that a function with two names, or that is also a method, has one set of tapes. */
const wrappers = new Map<unknown, unknown>();

export function tapedIfFit<Member>(name: string, member: Member): Member {
  if (typeof member !== "function" || "nin" in member || /^[A-Z]/.test(name) || UNTAPED.has(name)) {
    return member;
  }
  if (!wrappers.has(member)) {
    const leastArguments = TOTALS.includes(name) ? 2 : 0;
    wrappers.set(
      member,
      taped(member as () => unknown, {
        leastArguments,
        convert: CONVERTING.includes(name) ? fromNumbers : null,
      }),
    );
  }
  return wrappers.get(member) as Member;
}

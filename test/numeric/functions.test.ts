import { testCases } from "../support/cases.ts";
import { ALGEBRA } from "./cases/algebra.ts";
import { BUILDING } from "./cases/building.ts";
import { COMPUTING } from "./cases/computing.ts";
import { SELECTING } from "./cases/selecting.ts";
import { SPELLINGS } from "./cases/spellings.ts";
import { UFUNCS } from "./cases/ufuncs.ts";

testCases([...BUILDING, ...SELECTING, ...COMPUTING, ...ALGEBRA, ...UFUNCS, ...SPELLINGS]);

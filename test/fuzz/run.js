// `npm run fuzz [-- SECONDS [TARGET…]]`: fuzzes each target for that long, with new seeds.
import { randomInt } from "node:crypto";
import { CASES, fuzz } from "./targets.js";

const [seconds = 180, ...chosen] = process.argv.slice(2);
for (const target of chosen.length > 0 ? chosen : Object.keys(CASES)) {
  const counts = { tried: 0, accepted: 0, failures: 0 };
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; ) {
    try {
      const { tried, accepted } = fuzz(target, randomInt(2 ** 31));
      counts.tried += tried;
      counts.accepted += accepted;
    } catch (error) {
      console.error(error.message);
      counts.failures++;
      process.exitCode = 1;
    }
  }
  console.log(target, counts);
}

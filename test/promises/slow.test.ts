import { testReleases } from "./releases.ts";

testReleases(["types", "commands"]);

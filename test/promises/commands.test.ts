import { testReleases } from "./releases.ts";

testReleases(["commands"]);

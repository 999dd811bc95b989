import { testReleases } from "./releases.ts";

testReleases(["names", "types", "files", "cells", "flags"]);

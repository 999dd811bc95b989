/** Two hosts on one machine: network namespaces of this test's making, joined by a virtual cable. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { recordedToolchain } from "../../../dist/numeric/dist/toolchain.js";

const HOSTS = ["10.231.0.1", "10.231.0.2"];
const spaces = HOSTS.map((_, at) => `warpbook-${process.pid}-${at}`);
const ip = (line) => execFileSync("ip", line.split(" "), { encoding: "utf8" });

test("ranks on two hosts transform an array across the network", async ({ skip }) => {
  skip(!recordedToolchain().version.startsWith("MPICH"), "it needs MPICH's launcher");
  skip(
    spawnSync("ip", ["netns", "add", spaces[0]]).status !== 0,
    "it needs the right to make network namespaces",
  );
  // MPICH cannot take a launcher with a space in its path.
  const folder = mkdtempSync(join(tmpdir(), "warpbook-"));
  onTestFinished(() => {
    rmSync(folder, { recursive: true });
    for (const space of spaces) {
      spawnSync("ip", ["netns", "delete", space]);
    }
  });
  ip(`netns add ${spaces[1]}`);
  ip(`link add cable netns ${spaces[0]} type veth peer name cable netns ${spaces[1]}`);
  spaces.forEach((space, at) => {
    ip(`-n ${space} address add ${HOSTS[at]}/24 dev cable`);
    ip(`-n ${space} link set cable up`);
    ip(`-n ${space} link set lo up`);
  });
  // Linux can take a second to report a link as running, and until then UCX passes over it.
  const states = () =>
    spaces.map((space) => JSON.parse(ip(`-n ${space} -json link show cable`))[0].operstate);
  await expect.poll(states, { timeout: 10_000 }).toEqual(["UP", "UP"]);
  // It stands in for ssh, which is called as `ssh -x HOST COMMAND…`.
  const remote = join(folder, "remote");
  writeFileSync(
    remote,
    `#!/bin/sh\nshift 2\nexec ip netns exec ${spaces[1]} unshare --uts sh -c "hostname second; $*"\n`,
    { mode: 0o755 },
  );
  const options = {
    ranks: 2,
    hosts: HOSTS,
    launcherArgs: ["-launcher", "ssh", "-launcher-exec", remote, "-iface", "cable"],
  };
  const program = `
    const { dist, np } = await import("${new URL("../../../dist/numeric/index.js", import.meta.url)}");
    const { hosts } = await dist.init(${JSON.stringify(options)});
    const a = np.random.default_rng(1).random([64, 64, 64], { distribution: dist.Slab.X });
    const expected = np.fft.fftn(np.random.default_rng(1).random([64, 64, 64]));
    console.log(JSON.stringify([hosts[1], np.abs(dist.gather(np.fft.fftn(a)).sub(expected)).max() < 1e-9]));
    dist.shutdown();`;
  const { stdout, stderr } = spawnSync(
    "ip",
    ["netns", "exec", spaces[0], process.execPath, "--input-type=module", "-e", program],
    {
      encoding: "utf8",
      timeout: 60_000,
      // Otherwise the two would find each other's shared memory.
      env: { ...process.env, UCX_TLS: "tcp,self", FI_PROVIDER: "tcp" },
    },
  );
  expect(stdout.trim(), stderr).toBe('["second",true]');
  const [{ stats64 }] = JSON.parse(ip(`-n ${spaces[1]} -json -stats link show cable`));
  expect(stats64.rx.bytes).toBeGreaterThan((64 ** 3 * 16) / 4);
});

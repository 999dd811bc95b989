// Programs of the kind that fill notebooks, in the form that fusable.js describes: loops over
// arrays of 10 to 10⁵ elements. `scale` is 1 for the small size and 10 for the medium one.

export const ORDINARY = [
  {
    name: "epidemic in age groups",
    data: "dict(contacts=rng.random((16 * scale, 16 * scale)) / (16 * scale), people=1000 + 9000 * rng.random(16 * scale))",
    cell: `
      let S = people - 1, E = np.zeros_like(people), I = np.ones_like(people);
      const cases = np.zeros(1000);
      for (let day = 0; day < 1000; day++) {
        const caught = 0.06 * S * np.matmul(contacts, I / people);
        S = S - caught;
        I = I + 0.02 * E - 0.015 * I;
        E = E + caught - 0.02 * E;
        cases[day] = I.sum();
      }
      return [cases];`,
    python: `
      S, E, I = people - 1, np.zeros_like(people), np.ones_like(people)
      cases = np.zeros(1000)
      for day in range(1000):
          caught = 0.06 * S * (contacts @ (I / people))
          S = S - caught
          I = I + 0.02 * E - 0.015 * I
          E = E + caught - 0.02 * E
          cases[day] = I.sum()
      return [cases]`,
  },
  {
    name: "American put on a tree",
    data: "dict(levels=np.arange(800.0 * min(scale, 5) + 1))",
    cell: `
      const n = levels.length - 1, up = np.exp(0.2 / np.sqrt(n));
      const p = (np.exp(0.03 / n) - 1 / up) / (up - 1 / up);
      let price = 100 * up ** (2 * levels - n);
      let value = np.maximum(105 - price, 0);
      for (let step = 0; step < n; step++) {
        price = price[":-1"] * up;
        value = np.exp(-0.03 / n) * (p * value["1:"] + (1 - p) * value[":-1"]);
        value = np.maximum(value, 105 - price);
      }
      return [value];`,
    python: `
      n = len(levels) - 1
      up = np.exp(0.2 / np.sqrt(n))
      p = (np.exp(0.03 / n) - 1 / up) / (up - 1 / up)
      price = 100 * up ** (2 * levels - n)
      value = np.maximum(105 - price, 0)
      for step in range(n):
          price = price[:-1] * up
          value = np.exp(-0.03 / n) * (p * value[1:] + (1 - p) * value[:-1])
          value = np.maximum(value, 105 - price)
      return [value]`,
  },
  {
    name: "adaptive echo filter",
    data: "dict(sent=rng.standard_normal(2000 * scale), heard=rng.standard_normal(2000 * scale))",
    cell: `
      const taps = np.zeros(32), error = np.zeros(sent.length);
      for (let i = 32; i < sent.length; i++) {
        const recent = sent[\`\${i - 32}:\${i}\`]["::-1"];
        error[i] = heard[i] - np.dot(taps, recent);
        taps += 0.1 * error[i] * recent / (1e-6 + np.dot(recent, recent));
      }
      return [error];`,
    python: `
      taps, error = np.zeros(32), np.zeros(len(sent))
      for i in range(32, len(sent)):
          recent = sent[i - 32:i][::-1]
          error[i] = heard[i] - np.dot(taps, recent)
          taps += 0.1 * error[i] * recent / (1e-6 + np.dot(recent, recent))
      return [error]`,
  },
  {
    name: "period of a variable star",
    data: "dict(times=np.sort(90 * rng.random(300 * scale)), light=rng.standard_normal(300 * scale))",
    cell: `
      const power = np.zeros(300);
      for (let k = 0; k < 300; k++) {
        const w = 0.05 + 0.02 * k;
        const lag = np.arctan2(np.sum(np.sin(2 * w * times)), np.sum(np.cos(2 * w * times))) / (2 * w);
        const c = np.cos(w * (times - lag)), s = np.sin(w * (times - lag));
        power[k] = (np.dot(light, c) ** 2 / np.dot(c, c) + np.dot(light, s) ** 2 / np.dot(s, s)) / (2 * np.var(light));
      }
      return [power];`,
    python: `
      power = np.zeros(300)
      for k in range(300):
          w = 0.05 + 0.02 * k
          lag = np.arctan2(np.sum(np.sin(2 * w * times)), np.sum(np.cos(2 * w * times))) / (2 * w)
          c, s = np.cos(w * (times - lag)), np.sin(w * (times - lag))
          power[k] = (np.dot(light, c) ** 2 / np.dot(c, c) + np.dot(light, s) ** 2 / np.dot(s, s)) / (2 * np.var(light))
      return [power]`,
  },
  {
    name: "spiking neurons",
    data: "dict(links=rng.standard_normal((150 * min(scale, 6),) * 2) / 20, drive=1 + rng.random(150 * min(scale, 6)))",
    cell: `
      const v = np.zeros_like(drive), resting = np.zeros(drive.length, "int64"), rate = np.zeros(500);
      for (let step = 0; step < 500; step++) {
        const fired = v > 1;
        rate[step] = fired.sum();
        v[fired] = 0;
        resting[fired] = 4;
        v += np.where(resting > 0, 0, 0.05 * (drive - v) + links[":", fired].sum(1));
        resting[resting > 0] -= 1;
      }
      return [rate];`,
    python: `
      v, resting, rate = np.zeros_like(drive), np.zeros(len(drive), np.int64), np.zeros(500)
      for step in range(500):
          fired = v > 1
          rate[step] = fired.sum()
          v[fired] = 0
          resting[fired] = 4
          v += np.where(resting > 0, 0, 0.05 * (drive - v) + links[:, fired].sum(1))
          resting[resting > 0] -= 1
      return [rate]`,
  },
  {
    name: "drainage of a landscape",
    data: "dict(height=rng.random((40 * min(scale, 3), 40 * min(scale, 3))))",
    cell: `
      const n = height.length, water = np.ones_like(height);
      for (const cell of np.argsort(-height.ravel())) {
        const i = Math.floor(cell / n), j = cell % n;
        if (i > 0 && i < n - 1 && j > 0 && j < n - 1) {
          const lowest = np.argmin(height[\`\${i - 1}:\${i + 2}, \${j - 1}:\${j + 2}\`]);
          if (lowest != 4) water[i - 1 + Math.floor(lowest / 3), j - 1 + (lowest % 3)] += water[i, j];
        }
      }
      return [water];`,
    python: `
      n, water = len(height), np.ones_like(height)
      for cell in np.argsort(-height.ravel()):
          i, j = cell // n, cell % n
          if i > 0 and i < n - 1 and j > 0 and j < n - 1:
              lowest = np.argmin(height[i - 1:i + 2, j - 1:j + 2])
              if lowest != 4:
                  water[i - 1 + lowest // 3, j - 1 + lowest % 3] += water[i, j]
      return [water]`,
  },
  {
    name: "stiffness of a truss",
    data: "dict(joints=rng.random((60, 2)), bars=np.array([rng.choice(60, 2, False) for _ in range(400 * scale)]))",
    cell: `
      const K = np.eye(120);
      for (let bar = 0; bar < bars.length; bar++) {
        const a = bars[bar, 0], b = bars[bar, 1];
        const along = joints[b] - joints[a], length = np.linalg.norm(along);
        const strain = np.concatenate([-along, along]) / length;
        const rows = np.array([2 * a, 2 * a + 1, 2 * b, 2 * b + 1], "int64");
        K[rows[":, None"], rows] += np.outer(strain, strain) / length;
      }
      return [np.linalg.solve(K, np.sin(np.arange(120)))];`,
    python: `
      K = np.eye(120)
      for bar in range(len(bars)):
          a, b = bars[bar, 0], bars[bar, 1]
          along = joints[b] - joints[a]
          length = np.linalg.norm(along)
          strain = np.concatenate((-along, along)) / length
          rows = np.array([2 * a, 2 * a + 1, 2 * b, 2 * b + 1], np.int64)
          K[rows[:, None], rows] += np.outer(strain, strain) / length
      return [np.linalg.solve(K, np.sin(np.arange(120)))]`,
  },
  {
    name: "pair distances in a liquid",
    data: "dict(atoms=10 * rng.random((150 * min(scale, 7), 3)))",
    cell: `
      const counts = np.zeros(40);
      for (let i = 0; i < atoms.length - 1; i++) {
        const apart = atoms[\`\${i + 1}:\`] - atoms[i];
        apart -= 10 * np.round(apart / 10);
        counts += np.histogram(np.sqrt(np.sum(apart ** 2, 1)), 40, [0, 5])[0];
      }
      return [counts];`,
    python: `
      counts = np.zeros(40)
      for i in range(len(atoms) - 1):
          apart = atoms[i + 1:] - atoms[i]
          apart -= 10 * np.round(apart / 10)
          counts += np.histogram(np.sqrt(np.sum(apart ** 2, 1)), 40, (0, 5))[0]
      return [counts]`,
  },
  {
    name: "savings by value iteration",
    data: "dict(wealth=np.linspace(0.1, 8, 60 * min(scale, 4)), wages=np.linspace(0.5, 1.5, 5), odds=rng.dirichlet(np.ones(5), 5))",
    cell: `
      let value = np.zeros([5, wealth.length]);
      for (let round = 0; round < 40; round++) {
        const next = np.empty_like(value), expected = np.matmul(odds, value);
        for (let state = 0; state < 5; state++) {
          const spent = wages[state] + 1.02 * wealth[":, None"] - wealth;
          next[state] = np.max(np.where(spent > 0, -1 / np.maximum(spent, 1e-9), -1e9) + 0.95 * expected[state], 1);
        }
        value = next;
      }
      return [value];`,
    python: `
      value = np.zeros((5, len(wealth)))
      for round in range(40):
          following, expected = np.empty_like(value), odds @ value
          for state in range(5):
              spent = wages[state] + 1.02 * wealth[:, None] - wealth
              following[state] = np.max(np.where(spent > 0, -1 / np.maximum(spent, 1e-9), -1e9) + 0.95 * expected[state], 1)
          value = following
      return [value]`,
  },
  {
    name: "motif in a genome",
    data: "dict(bases=rng.integers(0, 4, (30, 100 * scale)))",
    cell: `
      const starts = np.zeros(30, "int64"), places = bases.shape[1] - 7;
      for (let turn = 0; turn < 120; turn++) {
        const counts = np.ones([4, 8]);
        for (let other = 0; other < 30; other += 3) {
          counts[bases[other, \`\${starts[other]}:\${starts[other] + 8}\`], np.arange(8)] += 1;
        }
        const score = np.zeros(places);
        for (let k = 0; k < 8; k++) score += counts[bases[turn % 30, \`\${k}:\${k + places}\`], k];
        starts[turn % 30] = score.argmax();
      }
      return [starts];`,
    python: `
      starts, places = np.zeros(30, np.int64), bases.shape[1] - 7
      for turn in range(120):
          counts = np.ones((4, 8))
          for other in range(0, 30, 3):
              counts[bases[other, starts[other]:starts[other] + 8], np.arange(8)] += 1
          score = np.zeros(places)
          for k in range(8):
              score += counts[bases[turn % 30, k:k + places], k]
          starts[turn % 30] = score.argmax()
      return [starts]`,
  },
];

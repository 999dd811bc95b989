// The fusable workloads as a user of Numba would write them: loops, on all cores.

export const NUMBA = {
  "Black-Scholes, 10⁷": `
    R, V = 0.02, 0.3
    def cnd(d):
        k = 1 / (1 + 0.2316419 * abs(d))
        tail = 0.3989422804014327 * np.exp(-0.5 * d * d) * (
            k * (0.31938153 + k * (-0.356563782 + k * (1.781477937 + k * (-1.821255978 + k * 1.330274429)))))
        return 1 - tail if d > 0 else tail
    call, put = np.empty_like(S), np.empty_like(S)
    for i in prange(len(S)):
        root = np.sqrt(T[i])
        d1 = (np.log(S[i] / X[i]) + (R + 0.5 * V * V) * T[i]) / (V * root)
        c1, c2, discounted = cnd(d1), cnd(d1 - V * root), X[i] * np.exp(-R * T[i])
        call[i] = S[i] * c1 - discounted * c2
        put[i] = discounted * (1 - c2) - S[i] * (1 - c1)
    return [call, put]`,
  "Jacobi stencil, 2000², 50 steps": `
    u, new = start.copy(), start.copy()
    for step in range(50):
        for i in prange(1, len(u) - 1):
            for j in range(1, len(u) - 1):
                new[i, j] = 0.25 * (u[i - 1, j] + u[i + 1, j] + u[i, j - 1] + u[i, j + 1])
        u, new = new, u
    return [u]`,
  "Haversine, 10⁷": `
    h = np.sin((lat - 0.71) / 2) ** 2 + np.cos(0.71) * np.cos(lat) * np.sin((lon + 1.29) / 2) ** 2
    return [2 * 6371 * np.arcsin(np.sqrt(h))]`,
  "Row softmax, 4096² float32": `
    out = np.empty_like(x)
    for i in prange(len(x)):
        e = np.exp(x[i] - x[i].max())
        out[i] = e / e.astype(np.float64).sum()
    return [out]`,
  "Monte Carlo π, 10⁷": `
    inside = 0
    for i in prange(10**7):
        inside += np.random.random() ** 2 + np.random.random() ** 2 < 1
    return [4 * inside / 10**7]`,
  "N-body forces, 2,000 bodies": `
    forces = np.zeros((3, len(p)))
    for i in prange(len(p)):
        fx = fy = fz = 0.0
        for j in range(len(p)):
            dx, dy, dz = p[j, 0] - p[i, 0], p[j, 1] - p[i, 1], p[j, 2] - p[i, 2]
            square = dx * dx + dy * dy + dz * dz + 0.01
            pull = mass[j] / (square * np.sqrt(square))
            fx, fy, fz = fx + dx * pull, fy + dy * pull, fz + dz * pull
        forces[0, i], forces[1, i], forces[2, i] = fx, fy, fz
    return [forces[0], forces[1], forces[2]]`,
  "K-means step, 10⁵ × 16, k = 32": `
    labels = np.empty(len(points), np.int64)
    for i in prange(len(points)):
        least = np.inf
        for k in range(len(centres)):
            distance = 0.0
            for j in range(points.shape[1]):
                distance += (points[i, j] - centres[k, j]) ** 2
            if distance < least:
                least, labels[i] = distance, k
    totals, counts = np.zeros(centres.shape), np.zeros((len(centres), 1))
    for i in range(len(points)):
        counts[labels[i], 0] += 1
        for j in range(points.shape[1]):
            totals[labels[i], j] += points[i, j]
    return labels, totals / np.maximum(counts, 1)`,
  "Cavity flow, 512², 5 steps": `
    n, dt, nu = 512, 1e-5, 0.1
    h = 2 / (n - 1)
    u, v, p, b = np.zeros((n, n)), np.zeros((n, n)), np.zeros((n, n)), np.zeros((n, n))
    pn = p.copy()
    def moved(f, un, vn, push, i, j):
        return (f[i, j] - un[i, j] * (dt / h) * (f[i, j] - f[i, j - 1]) - vn[i, j] * (dt / h) * (f[i, j] - f[i - 1, j]) -
            (dt / (2 * h)) * push + (nu * dt / h ** 2) * (f[i, j + 1] + f[i, j - 1] + f[i + 1, j] + f[i - 1, j] - 4 * f[i, j]))
    for step in range(5):
        un, vn = u.copy(), v.copy()
        for i in prange(1, n - 1):
            for j in range(1, n - 1):
                ux, vy = (u[i, j + 1] - u[i, j - 1]) / (2 * h), (v[i + 1, j] - v[i - 1, j]) / (2 * h)
                b[i, j] = ((ux + vy) / dt - ux ** 2 - vy ** 2 -
                    2 * ((u[i + 1, j] - u[i - 1, j]) / (2 * h)) * ((v[i, j + 1] - v[i, j - 1]) / (2 * h)))
        for sweep in range(50):
            p, pn = pn, p
            for i in prange(1, n - 1):
                for j in range(1, n - 1):
                    p[i, j] = (pn[i, j + 1] + pn[i, j - 1] + pn[i + 1, j] + pn[i - 1, j]) / 4 - (h ** 2 / 4) * b[i, j]
            p[:, -1] = p[:, -2]; p[0] = p[1]; p[:, 0] = p[:, 1]; p[-1] = 0
        for i in prange(1, n - 1):
            for j in range(1, n - 1):
                u[i, j] = moved(un, un, vn, p[i, j + 1] - p[i, j - 1], i, j)
                v[i, j] = moved(vn, un, vn, p[i + 1, j] - p[i - 1, j], i, j)
        u[-1] = 1
    return [u, v, p]`,
};

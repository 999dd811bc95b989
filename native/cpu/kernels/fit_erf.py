"""Prints the coefficients in erf.h, from weighted least squares at Chebyshev points."""

import mpmath as mp

mp.mp.dps = 80


def fit(function, weight, low, high, count, centre):
    """Coefficients of a polynomial in (x - centre) that minimise the weighted error."""
    angles = [mp.pi * (k + 0.5) / 300 for k in range(300)]
    points = [(low + high) / 2 + (high - low) / 2 * mp.cos(angle) for angle in angles]
    rows = mp.matrix([[weight(x) * (x - centre) ** k for k in range(count)] for x in points])
    values = mp.matrix([weight(x) * function(x) for x in points])
    return mp.lu_solve(rows.T * rows, rows.T * values)


def show(name, coefficients, digits):
    print(f"{name} = {{{', '.join(mp.nstr(c, digits) for c in coefficients)}}};")


for kind, near, far, limit, digits in [("double", 12, 21, 6, 17), ("float", 7, 9, 4, 9)]:
    print(kind)
    ratio = fit(lambda z: mp.erf(mp.sqrt(z)) / mp.sqrt(z) - 1, lambda z: 1, 0, 1, near, 0)
    show("kNear", ratio, digits)
    scaled = fit(lambda x: mp.erfc(x) * mp.exp(x * x), lambda x: mp.exp(-x * x), 1, limit, far, 2)
    show("kFar", scaled, digits)

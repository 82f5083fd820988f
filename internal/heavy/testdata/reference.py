"""Prints reference.txt: Taylor terms of the transforms, by mpmath and by other methods than ours.

Lomax: Tricomi's U. Weibull: the convergent series in s or in 1/s, at a precision that covers its
cancellation. Lognormal: Gauss-Legendre quadrature of the Mellin-Barnes integral.
"""
from mpmath import mp, mpf, mpc, hyperu, gamma, factorial, exp, log, pi, nstr, quad, linspace


def lomax(a, s, k):
    return a * hyperu(k + 1, k + 1 - a, s) * (-1) ** k


def weibull(a, s, k):
    if a > 1:
        term = lambda j: (-s) ** j / factorial(j) * gamma(1 + (j + k) / a)
    else:
        term = lambda j: (-1) ** j / factorial(j) * a * gamma(a * (j + 1) + k) / s ** (a * (j + 1) + k)
    with mp.workdps(400):
        total, j = 0, 0
        while j < 20 or abs(term(j)) > abs(total) * mpf(10) ** -70:
            total, j = total + term(j), j + 1
    return total * (-1) ** k / factorial(k)


def lognormal(sigma, s, k):
    c = k + 1
    f = lambda y: gamma(mpc(c, y)) * exp(-mpc(c, y) * log(s) + (sigma * (k - mpc(c, y))) ** 2 / 2)
    unit = abs(f(0))  # quad's tolerance is absolute
    total = unit * quad(lambda y: f(y) / unit, linspace(-22 / sigma, 22 / sigma, 89), method="gauss-legendre")
    return total / (2 * pi) * (-1) ** k / factorial(k)


mp.dps = 75
near = [("0.3", "0"), ("2", "5"), ("0", "1.5"), ("0.01", "-7"), ("-0.5", "2")]
far = [("1e-25", "0"), ("1e-12", "3e-11"), ("40", "3000"), ("1e30", "0"), ("0", "1e9")]
cases = [(lomax, a, near + far) for a in ("0.3", "1.8", "3", "250.5")]
cases += [(weibull, a, near + far[2:]) for a in ("0.05", "0.5", "0.7")]
cases += [(weibull, a, near + far[:2] + [("-4", "0"), ("-3", "6")]) for a in ("1.5", "2", "30")]
cases += [(lognormal, a, near + far[2:3]) for a in ("0.5", "1")] + [(lognormal, "3", near[:3])]
for f, a, points in cases:
    for re, im in points:
        for k in (0, 2, 9):
            with mp.workdps(400):
                shape, s = mpf(a), mpc(re, im)
            value = mpc(f(shape, s, k))
            print(f.__name__, a, re, im, k, nstr(value.real, 50), nstr(value.imag, 50))

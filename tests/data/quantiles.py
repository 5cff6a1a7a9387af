"""Writes quantiles.txt, the expected quantiles of the distributions, from mpmath and SciPy.

Usage: python quantiles.py > quantiles.txt

A line is `spec | u low high`: the variate of the uniform u must lie from low to high.
"""

import math
import struct
from collections.abc import Callable, Iterator
from typing import Any

import mpmath as mp
from scipy import stats

mp.mp.dps = 60
TOLERANCE = 1e-12
LAST_PLACES = 4
UNIFORMS = [1e-10, 1e-4, 0.03, 0.47, 0.53, 0.76, 0.97, 1 - 1e-4, 1 - 1e-10]

CONTINUOUS = """
uniform(low=2, high=5); uniform(low=-1e6, high=1e6, min=0, max=1); uniform(low=-1e30, high=1e30)
exponential(mean=2); exponential(mean=1e-30); exponential(mean=1e30, shift=-1e29)
exponential(mean=1, min=1000); exponential(mean=1, max=1e-9); exponential(mean=2, min=1, max=3)
normal(mean=10, sd=2); normal(mean=1e9, sd=1e-3); normal(mean=1, sd=2, min=0)
normal(mean=0, sd=1, min=7); normal(mean=0, sd=1, max=-40); normal(mean=0, sd=1, min=7, max=7.5)
normal(mean=0, sd=1, min=-1e-9, max=1e-9); normal(mean=0, sd=1, min=1, max=1.01)
normal(mean=0, sd=1, shift=5, min=4, max=8); normal(mean=0, sd=1, min=200)
lognormal(mu=0, sigma=0.5); lognormal(mu=100, sigma=1e-6); lognormal(mu=-100, sigma=50)
lognormal(mu=0, sigma=1, min=1e6); lognormal(mu=0, sigma=1, min=1e6, max=1000001)
gamma(shape=0.05, scale=1); gamma(shape=0.49, scale=1); gamma(shape=0.5, scale=1e9)
gamma(shape=2.5, scale=0.4); gamma(shape=1e5, scale=1); gamma(shape=2, scale=1, min=600)
gamma(shape=0.05, scale=1, min=1); gamma(shape=3, scale=1, max=1e-20)
weibull(shape=0.05, scale=1); weibull(shape=1.5, scale=1); weibull(shape=1e5, scale=3)
weibull(shape=2, scale=1, min=10); pareto(shape=0.05, scale=1e30); pareto(shape=1e5, scale=1)
pareto(shape=0.4, scale=1, min=8e9, max=8000000500)
pareto(shape=2.5, scale=1, max=100); gumbel(location=1, scale=2); gumbel(location=0, scale=1, max=-5)
logistic(location=1, scale=2); logistic(location=0, scale=1, min=50); laplace(location=1, scale=2)
laplace(location=0, scale=1, max=-900); laplace(location=0, scale=1, min=-1, max=2)
loglogistic(shape=0.05, scale=2); loglogistic(shape=1e5, scale=2); loglogistic(shape=3, scale=2, min=1e9)
beta(a=2, b=3); beta(a=0.05, b=0.05); beta(a=0.5, b=0.5); beta(a=0.05, b=1e5); beta(a=1e5, b=0.05)
beta(a=1e5, b=1e5); beta(a=2, b=5, min=0.99); beta(a=1e5, b=0.5); beta(a=2, b=3, low=10, high=30)
beta(a=0.6, b=0.05, max=0.9999999999999971); gamma(shape=0.05, scale=1, shift=1, min=1.00000000000001)
laplace(location=0, scale=1, min=-0.0852, max=-0.08518)
pearson5(shape=0.05, scale=2); pearson5(shape=1e5, scale=2); pearson5(shape=3, scale=2, max=0.02)
pearson6(a=0.05, b=0.05, scale=3); pearson6(a=1e5, b=2, scale=3); pearson6(a=2, b=4, scale=3, min=1e4)
triangular(low=1, mode=2, high=5); triangular(low=0, mode=0, high=1); triangular(low=0, mode=1, high=1)
triangular(low=1, mode=2, high=5, min=1.5, max=4); triangular(low=1, mode=2, high=5, min=4.999)
johnson_sb(gamma=1, delta=2, low=0, high=10); johnson_sb(gamma=25, delta=0.05, low=0, high=1)
johnson_sb(gamma=-25, delta=1e5, low=0, high=1); johnson_su(gamma=1, delta=2, location=0, scale=3)
johnson_su(gamma=-25, delta=0.05, location=0, scale=1); johnson_su(gamma=0, delta=1e5, location=0, scale=1)
johnson_su(gamma=1, delta=2, location=0, scale=3, min=100)
"""

DISCRETE = """
poisson(mean=1e-3); poisson(mean=4); poisson(mean=1000); poisson(mean=249999); poisson(mean=250000.5)
poisson(mean=2e9); poisson(mean=4, min=1, max=6); poisson(mean=4, min=300); poisson(mean=1e6, min=1e6)
binomial(n=10, p=0.3); binomial(n=1000, p=0.999); binomial(n=4e9, p=1e-9); binomial(n=1e6, p=0.5)
binomial(n=3e6, p=0.1); binomial(n=4e9, p=0.3); binomial(n=100, p=0.5, max=5)
geometric(p=0.2); geometric(p=1e-10); geometric(p=0.2, min=50, max=60)
negative_binomial(r=3, p=0.4); negative_binomial(r=0.05, p=1e-4); negative_binomial(r=1e5, p=0.5)
negative_binomial(r=0.05, p=1e-10); negative_binomial(r=1e5, p=1e-4)
negative_binomial(r=2, p=1e-6, min=1e7); negative_binomial(r=2, p=1e-6, min=1e5, max=3e6)
"""

Tails = tuple[Any, Any]


def parse(spec: str) -> tuple[str, dict[str, Any]]:
    name, rest = spec.rstrip(")").split("(")
    pairs = (item.split("=") for item in rest.split(", "))
    return name, {key: mp.mpf(float(value)) for key, value in pairs}


def gamma_tails(a: Any, x: Any) -> Tails:
    if x > a + 30 * mp.sqrt(a) + 30 or a < 1000:
        upper = mp.gammainc(a, x, regularized=True)
        if upper < 0.5:
            return 1 - upper, upper
    front = mp.exp(a * mp.log(x) - x - mp.loggamma(a + 1))
    lower = front * mp.hyp1f1(1, a + 1, x, maxterms=10**7)
    return lower, 1 - lower


def beta_tails(a: Any, b: Any, x: Any, rest: Any) -> Tails:
    if x * (a + b + 2) > a + 1:
        upper, lower = beta_tails(b, a, rest, x)
        return lower, upper
    front = mp.exp(a * mp.log(x) + b * mp.log(rest)) / (a * mp.beta(a, b))
    series = mp.hyper([a + b, 1], [a + 1], x, maxterms=10**7) if x < 0.7 else fraction(a, b, x)
    return front * series, 1 - front * series


def fraction(a: Any, b: Any, x: Any) -> Any:
    """The same series as a continued fraction (DLMF 8.17.22), which is quicker for x near 1."""
    tail = mp.mpf(1)
    for m in range(1200, -1, -1):
        even = (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2))
        tail = 1 - (a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1)) / (1 + even / tail)
    return 1 / tail


def normal_tails(z: Any) -> Tails:
    z = min(max(z, -1e6), 1e6)
    return mp.ncdf(z), mp.ncdf(-z)


def exponential_tails(y: Any) -> Tails:
    y = min(y, 1e9)
    return -mp.expm1(-y), mp.exp(-y)


def logistic_tails(y: Any) -> Tails:
    y = min(max(y, -1e9), 1e9)
    return 1 / (1 + mp.exp(-y)), 1 / (1 + mp.exp(y))


def tails(name: str, p: dict[str, Any], x: Any) -> Tails:
    """The probabilities below and above x, each with all its digits."""
    is_bounded = name in ("uniform", "triangular", "beta", "johnson_sb")
    is_whole_line = name in ("normal", "gumbel", "logistic", "laplace", "johnson_su")
    low, high = p.get("low", 0), p.get("high", 1)
    scale = high - low if is_bounded else p.get("scale", p.get("sd", p.get("mean", 1)))
    y = (x - p.get("location", p["mean"] if name == "normal" else low)) / scale
    if y == -mp.inf or not is_whole_line and y <= (name == "pareto"):
        return 0, 1
    if y == mp.inf or is_bounded and y >= 1:
        return 1, 0
    shape, mode = p.get("shape"), (p.get("mode", 0) - low) / scale
    laws: dict[str, Callable[[], Any]] = {
        "uniform": lambda: (y, 1 - y),
        "triangular": lambda: (
            (y**2 / mode, 1 - y**2 / mode)
            if y < mode
            else (1 - (1 - y) ** 2 / (1 - mode), (1 - y) ** 2 / (1 - mode))
        ),
        "exponential": lambda: exponential_tails(y),
        "weibull": lambda: exponential_tails(y**shape),
        "pareto": lambda: exponential_tails(shape * mp.log(y)),
        "gumbel": lambda: exponential_tails(mp.exp(-min(max(y, -99), 1e9)))[::-1],
        "laplace": lambda: [(t := exponential_tails(abs(y))[1] / 2), 1 - t][:: 1 if y < 0 else -1],
        "normal": lambda: normal_tails(y),
        "lognormal": lambda: normal_tails((mp.log(y) - p["mu"]) / p["sigma"]),
        "johnson_sb": lambda: normal_tails(p["gamma"] + p["delta"] * mp.log(y / (1 - y))),
        "johnson_su": lambda: normal_tails(p["gamma"] + p["delta"] * mp.asinh(y)),
        "gamma": lambda: gamma_tails(shape, min(y, 1e9)),
        "pearson5": lambda: gamma_tails(shape, min(1 / y, 1e9))[::-1],
        "beta": lambda: beta_tails(p["a"], p["b"], y, 1 - y),
        "pearson6": lambda: beta_tails(p["a"], p["b"], y / (1 + y), 1 / (1 + y)),
        "logistic": lambda: logistic_tails(y),
        "loglogistic": lambda: logistic_tails(shape * mp.log(y)),
    }
    lower, upper = laws[name]()
    return lower, upper


def distribution_function(spec: str) -> Callable[[Any], Any]:
    name, p = parse(spec)
    shift = p.get("shift", 0)
    first = tails(name, p, p.get("min", -mp.inf) - shift)
    last = tails(name, p, p.get("max", mp.inf) - shift)
    side = int(first[0] > 0.5)

    def function(x: Any) -> Any:
        share = (tails(name, p, mp.mpf(x) - shift)[side] - first[side]) / (last[side] - first[side])
        return min(max(share, 0), 1)

    return function


def ranked(rank: int) -> float:
    """The doubles, in order."""
    return math.copysign(struct.unpack("<d", struct.pack("<q", abs(rank)))[0], rank)


def continuous(spec: str) -> Iterator[tuple[float, float, float]]:
    function = distribution_function(spec)
    for aim in UNIFORMS:
        # Any x near the quantile will do, since its own probability is then used.
        low, high = -(0x7FE << 52), 0x7FE << 52
        while True:
            rank = (low + high) // 2
            x = ranked(rank)
            u = function(x)
            if rank == low or abs(u - aim) < min(aim, 1 - aim) / 20:
                break
            low, high = (rank, high) if u < aim else (low, rank)
        step = mp.mpf(math.ulp(x)) / 1024
        rise = function(x + step) - u
        if 0 < float(u) < 1:
            near = float(TOLERANCE * step / rise) if rise > 0 else 1e-300
            room = max(near, LAST_PLACES * math.ulp(x))
            yield float(u), x - room, x + room


def discrete(spec: str) -> Iterator[tuple[float, float, float]]:
    name, exact = parse(spec)
    p = {key: float(value) for key, value in exact.items()}
    first, last = p.get("min", 0), p.get("max", 9e15)

    def tails_at(k: float) -> Tails:
        if k < 0 or k >= p.get("n", 9e15):
            return (0, 1) if k < 0 else (1, 0)
        if name == "poisson":
            return gamma_tails(mp.mpf(k + 1), exact["mean"])[::-1]
        law = stats.binom(p["n"], p["p"]) if "n" in p else stats.nbinom(p.get("r", 1), p["p"])
        if law.std() < 1000 and "n" not in p:
            return law.cdf(k), law.sf(k)
        a, b = (k + 1, p["n"] - k) if "n" in p else (p.get("r", 1), k + 1)
        found = beta_tails(mp.mpf(a), mp.mpf(b), exact["p"], 1 - exact["p"])
        return found[::-1] if "n" in p else found

    start, end = tails_at(first - 1), tails_at(last)
    side = int(start[0] > 0.5)

    def function(k: float) -> float:
        return float((tails_at(k)[side] - start[side]) / (end[side] - start[side]))

    for aim in [1e-5, 0.2, 0.5, 0.9, 1 - 1e-5]:
        low, high, u = first - 1, last, 0.0
        while high - low > 1 and abs(u - aim) > min(aim, 1 - aim) / 3:
            k = (low + high) // 2
            u = function(k)
            low, high = (k, high) if u < aim else (low, k)
        k = max(k, first)
        before, u, after = (function(min(j, last)) for j in (k - 1, k, k + 1))
        if u - before > TOLERANCE:
            yield u - TOLERANCE, k, k
        if after - u > TOLERANCE:
            yield u + TOLERANCE, k + 1, k + 1


def main() -> None:
    for specs, cases in [(CONTINUOUS, continuous), (DISCRETE, discrete)]:
        for spec in specs.strip().replace("\n", "; ").split("; "):
            for case in dict.fromkeys(cases(spec)):
                print(spec, "|", *map(repr, case), flush=True)


if __name__ == "__main__":
    main()

"""The GPSS barber shop, on simrng's numbered streams through ctypes.

    GENERATE 18,6    ; a customer every 18 +- 6 minutes, from RN1
    QUEUE    LINE
    SEIZE    BARBER
    DEPART   LINE
    ADVANCE  16,4    ; a haircut takes 16 +- 4, from RN2
    RELEASE  BARBER
    TERMINATE 1

Usage: python3 barber.py [ARRIVALS_SPEC [HAIRCUTS_SPEC]]
A stream that is given no spec is MRG32k3a's own. The library must be on the loader's path.
"""

import ctypes
import math
import sys

CUSTOMERS = 1000
ARRIVALS, HAIRCUTS = 1, 2
SIMRNG_ERROR = 2

simrng = ctypes.CDLL("libsimrng.so.0")
simrng.simrng_last_error.restype = ctypes.c_char_p
simrng.simrng_rn_variate.restype = ctypes.c_double


class SimrngError(Exception):
    """The cause of this thread's latest failure in the library."""

    def __init__(self) -> None:
        super().__init__(simrng.simrng_last_error().decode())


def show_message(level: int, message: bytes, _context: int | None) -> None:
    """Keeps the library from printing or exiting. A callback cannot raise, so callers do that."""
    if level != SIMRNG_ERROR:
        print(f"barber: note: {message.decode()}", file=sys.stderr)


# The library keeps this address, so the object must live as long as the program.
HANDLER = ctypes.CFUNCTYPE(None, ctypes.c_int, ctypes.c_char_p, ctypes.c_void_p)(show_message)


def define(j: int, spec: str) -> None:
    if simrng.simrng_rn_define(j, spec.encode()) != 0:
        raise SimrngError


def spread(mean: int, half_width: int) -> ctypes.c_void_p:
    """The distribution of the whole minutes from mean - half_width to mean + half_width."""
    spec = f"integer(low={mean - half_width}, high={mean + half_width})"
    distribution = ctypes.c_void_p()
    if simrng.simrng_dist_new(spec.encode(), ctypes.byref(distribution)) != 0:
        raise SimrngError
    return distribution


def minutes(j: int, distribution: ctypes.c_void_p) -> int:
    variate = simrng.simrng_rn_variate(j, distribution)
    if math.isnan(variate):
        raise SimrngError
    return int(variate)


def simulate() -> None:
    gaps, haircuts = spread(18, 6), spread(16, 4)
    arrival = free_at = waited = busy = 0
    for _ in range(CUSTOMERS):
        arrival += minutes(ARRIVALS, gaps)
        start = max(arrival, free_at)
        haircut = minutes(HAIRCUTS, haircuts)
        waited += start - arrival
        busy += haircut
        free_at = start + haircut
    simrng.simrng_dist_free(gaps)
    simrng.simrng_dist_free(haircuts)
    print(f"Clock              {free_at:9d}")
    print(f"Barber utilisation {busy / free_at:9.3f}")
    print(f"Average wait       {waited / CUSTOMERS:9.3f}")


def main(specs: list[str]) -> None:
    if len(specs) > 2:
        sys.exit("usage: barber.py [ARRIVALS_SPEC [HAIRCUTS_SPEC]]")
    simrng.simrng_set_message_handler(HANDLER, None)
    try:
        for j, spec in zip((ARRIVALS, HAIRCUTS), specs, strict=False):
            define(j, spec)
        simulate()
    except SimrngError as error:
        sys.exit(f"barber: {error}")


if __name__ == "__main__":
    main(sys.argv[1:])

"""The benchmark's families of inputs. `fqfactor generate` defines their fields and coefficients."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Family:
    job: str  # "factor" or "roots"
    field: str  # for the reader
    degree: int
    quick_degree: int
    fastest: str  # the peer that is expected to win when tuned, and so runs first


FAMILIES = {
    "word60": Family("factor", "2^60-93", 16_000, 3_000, "flint"),
    "word17": Family("factor", "65537", 30_000, 6_000, "flint"),
    "tiny3": Family("factor", "3", 30_000, 8_000, "flint"),
    "big255": Family("factor", "2^255-19", 4_000, 1_000, "ntl"),
    "shoup": Family("factor", "as many bits as the degree", 1_024, 384, "ntl"),
    "equal127": Family("factor", "2^127-1", 4_096, 1_024, "ntl"),
    "roots64": Family("roots", "2^64-2^32+1", 500_000, 50_000, "flint"),
    "roots254": Family("roots", "BN254's scalars", 50_000, 5_000, "ntl"),
    "split255": Family("roots", "2^255-19", 8_000, 600, "ntl"),
    "ext127x2": Family("factor", "(2^127-1)^2", 1_000, 200, "ntl"),
    "ext17x8": Family("factor", "65537^8", 1_500, 300, "flint"),
    "gf2x128": Family("factor", "2^128", 1_000, 300, "ntl"),
    "gf2": Family("factor", "2", 100_000, 20_000, "ntl"),
}

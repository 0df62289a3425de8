"""`generate`: its families have the promised shapes, and never change."""

import hashlib

import pytest

from cli.program import output, refusal, result

DIGESTS = {
    "word60": "bc3575aac5bed33a",
    "word17": "ffdbf78e2700fe39",
    "tiny3": "cb4865456d228077",
    "big255": "514864486180a04d",
    "shoup": "b123465a2d730bc2",
    "equal127": "aa27b9c60d5b293f",
    "roots64": "c2451ae83943f219",
    "roots254": "5043ef32db270b7c",
    "split255": "2a825233c9986d51",
    "ext127x2": "3dee9a060bda5d01",
    "ext17x8": "9cbf872e30984091",
    "gf2x128": "35583c58dc57e709",
    "gf2": "6f7f7e370858b068",
}


@pytest.mark.parametrize("family, digest", DIGESTS.items())
def test_streams_never_change(family, digest):
    text = output("generate", family, "--degree", 72, "--seed", 5)
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == digest


def test_searched_modulus_never_changes():
    made = result("generate", "random", "--field", "(2^89-1)^3", "--degree", 1)
    assert made["field"]["modulus"] == ["5", "3", "1", "1"]


def test_seed_and_default_degree():
    first, second = (result("generate", "big255", "--seed", seed) for seed in (1, 2))
    assert first["degree"] == 4000 and len(first["coefficients"]) == 4001 and first != second


@pytest.mark.parametrize("arguments, degree, count", [
    ("split255 --degree 50", 1, 50),
    ("split --field 2^6 --degree 64", 1, 64),
    ("equal127 --degree 100", 10, 10),
    ("equal --field 9 --degree 60 --factor-degree 3", 3, 20),
    ("equal --field 2 --degree 54 --factor-degree 6", 6, 9),
    ("equal --field 2 --degree 16", 8, 2),
])
def test_factors_of_one_degree(arguments, degree, count):
    found = result("degrees", data=output("generate", *arguments.split()))
    assert found["degrees"] == [{"degree": degree, "multiplicity": 1, "count": count}]


def test_shoup_follows_its_definition():
    made = result("generate", "shoup", "--degree", 12)
    assert made["field"]["p"] == "3217"  # 2^10 pi = 3216.99
    assert made["coefficients"][::-1][:6] == ["1", "2", "5", "26", "677", str(458330 % 3217)]


@pytest.mark.slow
def test_shoup_has_its_published_degrees():
    found = result("degrees", data=output("generate", "shoup"))
    degrees = [row["degree"] for row in found["degrees"] for _ in range(row["count"])]
    assert degrees == [1, 1, 2, 5, 42, 42, 44, 49, 77, 120, 198, 443]


@pytest.mark.parametrize("arguments, cause", [
    ("", "word60"), ("word61", "word60"), ("word60 --field 7", "its own field"),
    ("random --degree 5", "--field"), ("gf2 --factor-degree 2", "--factor-degree"),
    ("split --field 7 --degree 8", "fewer than 8"),
    ("equal --field 2 --degree 60 --factor-degree 6", "fewer than 10"),
    ("equal127 --factor-degree 7", "does not divide"), ("shoup --degree 70000", "65536"),
])
def test_refusals(arguments, cause):
    assert cause in refusal("generate", *arguments.split())

"""`--input-format raw` and `generate --format raw`."""

import gzip
import lzma

import pytest

from cli.program import output, refusal, result

GOLDILOCKS = "2^64-2^32+1"
RAW = ("--input-format", "raw")


def packed(numbers, width=8):
    return b"".join(int(number).to_bytes(width, "little") for number in numbers)


@pytest.mark.parametrize("field, width, degree", [
    ("2", 8, 40000), ("7", 8, 5), (GOLDILOCKS, 8, 32767), ("2^64+13", 16, 30), ("2^255-19", 32, 9),
    ("2^8", 8, 4100), ("2^70", 8, 7), ("7^3", 8, 11), ("(2^89-1)^3", 16, 4)])
def test_raw_holds_the_numbers_that_json_lists(tmp_path, field, width, degree):
    path, call = tmp_path / "f.raw", ("generate", "random", "--field", field, "--degree", degree)
    output(*call, "--format", "raw", "--output", path)
    elements = result(*call)["coefficients"]
    numbers = [n for e in elements for n in (e if isinstance(e, list) else [e])]
    assert path.read_bytes() == packed(numbers, width)
    expected = result("squarefree", data=output(*call))
    assert result("squarefree", "--field", field, *RAW, path) == expected
    assert result("squarefree", "--field", field, *RAW, data=path.read_bytes()) == expected


def test_zeros_above_the_highest_power_are_passed_over():
    assert output("roots", "--field", 7, *RAW, data=packed([4, 6, 2, 0, 0])) == \
        "# GF(7), degree 2, 2 distinct roots\n5\n6\n"


def test_plan_and_verify_read_it(tmp_path):
    data, claim = packed([2, 3, 1]), tmp_path / "claim.json"
    assert result("plan", "roots", "--field", 7, *RAW, data=data)["degree"] == 2
    output("factor", "--field", 7, *RAW, "--format", "json", "--output", claim, data=data)
    assert output("verify", *RAW, "--factors", claim, data=data) == "correct\n"


def test_a_small_number_that_starts_as_gzip_does_is_read():
    found = result("roots", "--field", 1000003, *RAW, data=packed([0x088b1f, 1]))
    assert found["roots"] == [{"value": str(1000003 - 0x088b1f), "multiplicity": 1}]


def whole_words(data):
    return data + bytes(-len(data) % 8)


@pytest.mark.parametrize("field, data, message", [
    ("7", b"", "is empty"),
    ("7", packed([0, 0]), "is zero"),
    ("7", packed([1, 2])[:-3], "13 bytes are not a whole number of coefficients, which take 8"),
    ("7^2", packed([1, 2, 3]), "which take 16 bytes each"),
    ("7", packed([1, 7, 1]), "x^1, at byte 8, is not below p"),
    ("2", packed([1] * 40000 + [2]), "x^40000, at byte 320000, is not below p"),
    ("2^64+13", packed([2**64 + 12, 2**64 + 13], 16), "x^1, at byte 16, is not below p"),
    ("15*2^27+1", packed([5, 6, 7, 1], 4), "each number takes 8 little-endian bytes"),
    (GOLDILOCKS, b"x^2 + 13*x + 22\n", "looks like text"),
    (GOLDILOCKS, "x^2 + 13*x + 2\n".encode("utf-16"), "looks like text"),
    (GOLDILOCKS, whole_words(gzip.compress(packed([2, 3, 1]), mtime=0)), "starts as gzip"),
    (GOLDILOCKS, whole_words(lzma.compress(packed([2, 3, 1]))), "starts as xz"),
    (GOLDILOCKS, b"\x93NUMPY\1\0" + packed([2, 3, 1]), "NumPy's header"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_faults_are_named(tmp_path, field, data, message):
    path = tmp_path / "f.raw"
    path.write_bytes(data)
    assert message in refusal("roots", "--field", field, *RAW, path)
    assert message in refusal("roots", "--field", field, *RAW, data=data)


def test_a_huge_file_is_refused_by_its_size(tmp_path):
    path = tmp_path / "f.raw"
    with path.open("wb") as file:
        file.truncate(8 * (2**28 + 2))
        assert "limit of 2^28" in refusal("roots", "--field", 7, *RAW, path)
        file.truncate(8 * 2**27)
        assert "need 1024 MiB" in refusal("roots", "--field", 7, *RAW, "--memory", "100M", path,
                                          status=3)


def test_misuse(tmp_path):
    data = packed([2, 3, 1])
    assert "give --field" in refusal("roots", *RAW, data=data)
    assert "not -e" in refusal("roots", "--field", 7, *RAW, "-e", "x")
    assert "only for generate" in refusal("factor", "--field", 7, "--format", "raw", "-e", "x")
    assert "--input-format raw" in refusal("roots", "--field", 7, data=data)
    assert "cannot read" in refusal("roots", "--field", 7, *RAW, tmp_path, status=3)

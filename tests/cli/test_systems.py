"""What is written for PARI/GP, NTL and FLINT goes to the real thing, and is multiplied back."""

import ast
import subprocess

import pytest

from cli.program import ROOT, output, scaled

HELPERS = ROOT / "scripts/helpers"
LONG = 10 * scaled(1000)

# The kind of field, a command, and the options that give the polynomial.
CASES = [
    ("word", "factor", ("--field", 101, "-e", "7*(x + 1)^3*(x^30 + x + 3)")),
    ("word", "factor", ("--field", 2, "-e", "x^3 + x + 1")),
    ("word", "factor", ("--field", 7, "-e", "5")),
    ("word", "squarefree", ("--field", 65537, "-e", f"3*(x + 5)^{LONG - 1}*x + 1")),
    ("large", "factor", ("--field", "2^127-1", "-e", "-(x + 2)^2*(x^20 - 5)")),
    ("extension", "factor", ("--field", "3^5", "-e", "(a + 1)*(x + a^7)^2*(x^12 + a*x + 2)")),
    ("extension", "factor", ("--field", "2^8", "-e", "x^17 + a^3*x^2")),
    ("extension", "squarefree", ("--field", "101^2", "-e", f"a*(x + a)^{LONG} + x")),
]


def through(command, text):
    done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0 and not done.stderr, done.stderr
    return done.stdout


def gp(script):
    return through(["gp", "--quiet", "--fast", "--default", "parisize=256M"], script).split()


@pytest.fixture(scope="module", params=["ntl", "flint"])
def reader(request, tmp_path_factory):
    program = tmp_path_factory.mktemp("reader") / request.param
    subprocess.run(["g++", ROOT / f"tests/cli/readers/{request.param}.cpp", "-o", program,
                    f"-l{request.param}", "-lgmp"], check=True)
    return program


@pytest.mark.parametrize("kind, command, source", CASES)
def test_libraries_multiply_back(reader, kind, command, source):
    written = output(command, *source, "--format", reader.name)
    arguments = [kind] if reader.name == "flint" or kind == "extension" else []
    product = through([reader, *arguments], written)
    assert output("squarefree", data=product) == output("squarefree", *source)


@pytest.mark.parametrize("kind, command, source", CASES)
def test_gp_multiplies_back(kind, command, source):
    script = output(command, *source, "--format", "gp")
    script += "a = fq_generator;\n" if kind == "extension" else ""
    expression = source[-1].replace("x", "(fq_one*x)")
    assert gp(f"{script}print(fq_unit * factorback(fq_factors) == {expression})") == ["1"]


def test_gp_takes_thousands_of_factors_and_roots():
    source = ("--field", 10007, "-e", "t^10007 - t", "--format", "gp")
    check = "print(lift(fq_factors[, 1]) == [t + c | c <- [0..10006]]~)"
    assert gp(output("factor", *source) + check) == ["1"]
    check = "print(lift(fq_roots[, 1]) == [0..10006]~)"
    assert gp(output("roots", *source) + check) == ["1"]


def test_gp_takes_a_generated_polynomial():
    script = output("generate", "ext17x8", "--degree", 5, "--format", "gp")
    assert gp(script + 'print(poldegree(fq_polynomial), " ", fq_generator^8)') == ["5", "3"]


@pytest.mark.parametrize("polynomial", [
    "Mod(3, 2^89 - 1) * (y + 1)^2 * (y^40 + y + 7)",
    "Mod(1, 7) * (x^2 + 1)",
    "g = ffgen(3^7, 'g); (x + g)^3 * (x^20 + g^5 * x + 1)",
    "g = ffgen(2^20, 'g); x^9 + g",
    "g = ffgen(11, 'g); x^9 + 2 * g^0",
])
def test_gp_helper_agrees_with_gp(polynomial):
    script = f"""read("{HELPERS / 'fqfactor.gp'}");
        f = eval("{polynomial}"); ours = fqfactor(f); theirs = factor(f);
        print(#ours~ == #theirs~ && factorback(ours) == f / pollead(f));
        print(fqfactor(x^2 - 1/4, 7, "--seed 3") == factormod(x^2 - 2, 7))"""
    assert gp(script) == ["1", "1"]


def test_what_is_for_sage_is_python():
    snippet = output("factor", *CASES[5][2], "--format", "sage")
    *_, factors = ast.parse(snippet).body
    assert [pair.elts[1].value for pair in factors.value.elts].count(2) == 1
    assert ast.parse((HELPERS / "fqfactor.sage").read_text()).body[-1].name == "fqfactor"

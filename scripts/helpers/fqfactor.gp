\\ Factoring through fqfactor from PARI/GP. After read("fqfactor.gp"):
\\
\\   fqfactor(f)              f has coefficients Mod(c, p), or elements made with ffgen
\\   fqfactor(f, p)           f has integer or rational coefficients, to be taken modulo p
\\   fqfactor(f, , options)   options is a string for the shell, such as "--threads 4"
\\
\\ The result is a matrix of monic factors and multiplicities, as factormod gives it. The program is
\\ the one that the environment variable FQFACTOR names, or else fqfactor on the path.

\\ The sum of zero times each coefficient lies in the field that holds them all.
fqfactor_one(f) = vecsum([0 * c | c <- Vec(f)]) + 1;

fqfactor_write(path, f, one) =
{
  if (type(one) == "t_INTMOD",
    write(path, "field: ", one.mod, "\n", lift(Vecrev(f) * one)),
    write(path, "field: ", one.p, "^", one.f, "\n",
          if (one.f > 1, Str("modulus: Polrev(", Vecrev(one.mod), ", a)\n"), ""),
          [Vecrev((c * one).pol) | c <- Vecrev(f)]));
}

\\ An element of the result, in the caller's own field.
fqfactor_element(c, one) =
  if (type(c) == "t_FFELT", subst(c.pol, variable(c.mod), ffgen(one)), lift(c)) * one;

fqfactor(f, p = 0, options = "") =
{
  local(fq_generator, fq_one, fq_element, fq_poly, fq_unit, fq_factors, fq_cofactor_degree);
  my(one = if (p, Mod(1, p), fqfactor_one(f)), program = getenv("FQFACTOR"), folder, done);
  if (type(f) != "t_POL" || (type(one) != "t_INTMOD" && type(one) != "t_FFELT"),
    error("fqfactor: expected a polynomial with coefficients Mod(c, p) or from ffgen, or a prime"));
  folder = externstr("mktemp -d")[1];
  fqfactor_write(Str(folder, "/in"), f, one);
  done = externstr(Str("'", if (program, program, "fqfactor"), "' factor --input-format ascending",
                       " --format gp ", options, " --output '", folder, "/out' '", folder, "/in'",
                       " && echo done; true"));
  if (#done, read(Str(folder, "/out")));
  system(Str("rm -r '", folder, "'"));
  if (!#done, error("fqfactor: the program failed; its message is above"));
  for (i = 1, matsize(fq_factors)[1],
    fq_factors[i, 1] = Polrev([fqfactor_element(c, one) | c <- Vecrev(fq_factors[i, 1])],
                              variable(f)));
  fq_factors;
}

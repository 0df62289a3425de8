/* The matrix kernel, on the largest residues and sums that kernel/matrix.h allows. */
#include "kernel/residues.h"
#include "ring/prime/prime.h"

enum { COLUMNS = FQF_PANEL_COLUMNS };

/* Half the modulus is also half of each of its primes, the largest of the centred residues. */
static ulong *sampled_entries(test_context *t, double *residues, slong count, ulong modulus,
                              slong pattern)
{
    ulong *entries = test_bytes(t, sizeof *entries * (size_t)count);
    const ulong extremes[] = {modulus / 2, modulus / 2 + 1, modulus - 1};
    for (slong i = 0; i < count; i++) {
        entries[i] = pattern < 3 ? extremes[pattern] : fqf_random_word(&t->random) % modulus;
        residues[i] = farthest(entries[i], modulus, 0x1p49, test_between(t, 0, 1));
    }
    return entries;
}

static void check_product(test_context *t, const fqf_matrix_modulus *modulus, slong rows,
                          slong length, slong count)
{
    const fqf_matrix_kernels *kernel = t->ring->kernels->matrix;
    const size_t entry_bytes = fqf_matrix_entry_bytes(modulus);
    nmod_t m;
    nmod_init(&m, (ulong)modulus->modulus);
    double *residues = unset_residues(t, fqf_max(rows, count) * COLUMNS);
    char *panel = test_bytes(t, entry_bytes * (size_t)(rows * COLUMNS));
    const ulong *matrix = sampled_entries(t, residues, rows * COLUMNS, m.n, test_between(t, 0, 4));
    for (slong row = rows - 2; row >= 0; row -= 2)
        kernel->pack_rows(modulus, panel, rows, row, residues + row * COLUMNS);
    char *packed = test_bytes(t, entry_bytes * (size_t)(count * length));
    ulong **vectors = test_bytes(t, sizeof(ulong *) * (size_t)count);
    for (slong v = 0; v < count; v++) {
        vectors[v] = sampled_entries(t, residues, length, m.n, (v + length / 4) % 4);
        kernel->pack_vector(modulus, packed + entry_bytes * (size_t)(v * length), residues, length);
    }
    kernel->multiply(modulus, residues, packed, count, length, panel, rows);
    for (slong i = 0; i < count * COLUMNS; i++) {
        ulong sum = 0;
        for (slong j = 0; j < length; j++)
            sum = nmod_add(
                sum, nmod_mul(vectors[i / COLUMNS][j], matrix[j * COLUMNS + i % COLUMNS], m), m);
        test_check(t, residue_of(t, residues[i], 0x1p52, m.n) == sum);
    }
}

/* Its first and its last modulus. */
static void check_basis(test_context *t, const fqf_prime_basis *basis)
{
    const slong group = basis->matrix->bytes ? 4 : 2;
    for (slong round = 0; round < test_scaled(14); round++) {
        const fqf_matrix_modulus *modulus = basis->matrix + round % 2 * (basis->residues.count - 1);
        const slong length = group * test_between(t, 1, 20);
        check_product(t, modulus, length + group * (round % 3), length, 1 + round);
    }
    const slong lengths[] = {512 - group, 512, 512 + group, 1032};
    for (size_t i = 0; i < TEST_COUNT(lengths); i++)
        check_product(t, basis->matrix, lengths[i], lengths[i], 4);
}

/* Where the CPU has products of bytes, the back end picks them for many rows. */
static void check_moduli(test_context *t)
{
    check_basis(t, fqf_prime_matrix_basis(t->ring, 2));
    check_basis(t, fqf_prime_matrix_basis(t->ring, 1032));
}

/* Moduli of one to six small factors, and wide ones. */
static void each_kind_of_modulus(void **state)
{
    (void)state;
    const char *primes[] = {"3",     "13",    "127",   "131",   "251",     "257",     "2^127-1",
                            "<2^12", ">2^12", "65537", "<2^31", "2^60-93", "2^4423-1"};
    test_run_primes(primes, TEST_COUNT(primes), check_moduli);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_kind_of_modulus)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

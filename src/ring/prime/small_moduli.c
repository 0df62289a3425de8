/* The choice of moduli for a matrix product: bytes, 16-bit primes, or else the transform primes. */
#include <math.h>

#include "ring/prime/prime.h"

enum {
    LEAST_NARROW = 1024, /* below it, the transform primes are as quick */
    LEAST_BYTE = 64,     /* below it, a byte holds less than half a 16-bit prime */
    MODULUS_COST = 96    /* reducing a sum for one more modulus, in bytes of entries */
};

typedef struct {
    const fqf_small_modulus *list; /* NULL: the transform primes */
    slong count, width;
} moduli_choice;

/* Greedily from `top` down: primes only, or any coprime numbers. A p in range is all that is
 * needed, as the result is wanted modulo p. */
static fqf_small_modulus *list_moduli(fqf_ring *ring, ulong top, ulong least, bool primes_only)
{
    fqf_small_modulus *list = fqf_alloc_zero(ring->heap, top / 4, sizeof *list);
    if (fmpz_cmp_ui(ring->field.p, top) <= 0) {
        list[0] = (fqf_small_modulus){fqf_prime_of(ring)->p[0], INFINITY};
        return list;
    }
    bool excluded[FQF_NARROW_LIMIT] = {0};
    for (ulong d = 2; primes_only && d * d <= top; d++)
        for (ulong multiple = d * d; multiple <= top; multiple += d)
            excluded[multiple] = true;
    double bits = 0;
    fqf_small_modulus *next = list;
    for (ulong n = top; n > least; n--) {
        if (excluded[n])
            continue;
        bits += log2((double)n);
        *next++ = (fqf_small_modulus){n, bits};
        for (ulong d = 2; !primes_only && d < n; d++)
            for (ulong multiple = d; n % d == 0 && multiple < n; multiple += d)
                excluded[multiple] = true;
    }
    return list;
}

static moduli_choice fewest(const fqf_small_modulus *list, slong width, double bits)
{
    for (slong i = 0; list && list[i].modulus; i++)
        if (list[i].bits >= bits)
            return (moduli_choice){list, i + 1, width};
    return (moduli_choice){0};
}

static moduli_choice choose(fqf_ring *ring, slong rows)
{
    fqf_prime_state *state = fqf_prime_of(ring);
    if (!state->narrow)
        state->narrow = list_moduli(ring, FQF_NARROW_LIMIT - 1, LEAST_NARROW, true);
    if (!state->bytes && ring->kernels->matrix->has_bytes)
        state->bytes = list_moduli(ring, FQF_BYTE_LIMIT, LEAST_BYTE, false);
    double bits = fqf_prime_bits_for(ring, (double)rows);
    moduli_choice narrow = fewest(state->narrow, 2, bits);
    moduli_choice bytes = fewest(state->bytes, 1, bits);
    if (bytes.list &&
        bytes.count * (rows + MODULUS_COST) < narrow.count * (2 * rows + MODULUS_COST))
        return bytes;
    if (narrow.list)
        return narrow;
    double capacity = 0;
    return (moduli_choice){NULL, fqf_prime_channels_for(ring, (double)rows, &capacity),
                           sizeof(double)};
}

size_t fqf_prime_matrix_entry_bytes(fqf_ring *ring, slong rows)
{
    moduli_choice choice = choose(ring, rows);
    return (size_t)(choice.count * choice.width);
}

bool fqf_prime_matrix_is_wide(fqf_ring *ring, slong rows)
{
    return choose(ring, rows).list == NULL;
}

slong fqf_prime_matrix_padded(fqf_ring *ring, slong rows, slong count)
{
    return fqf_round_up(count, choose(ring, rows).width == 1 ? 4 : 2);
}

/* The factors are dealt out in turn, so that no modulus of several has only one. */
fqf_prime_basis *fqf_prime_matrix_basis(fqf_ring *ring, slong rows)
{
    moduli_choice choice = choose(ring, rows);
    if (!choice.list)
        return fqf_prime_transform_basis(ring, choice.count);
    slong key = -(2 * choice.count + choice.width);
    fqf_prime_basis *basis = fqf_prime_find_basis(ring, key);
    if (basis)
        return basis;
    slong count =
        fqf_ceil_div(choice.count, choice.width == 1 ? FQF_BYTE_PRIMES : FQF_NARROW_PRIMES);
    ulong *moduli = fqf_alloc(ring->heap, (size_t)count, sizeof *moduli);
    for (slong i = 0; i < choice.count; i++)
        moduli[i % count] = (i < count ? 1 : moduli[i % count]) * choice.list[i].modulus;
    basis = fqf_prime_add_basis(ring, key, moduli, count);
    for (slong i = 0; i < choice.count; i++) {
        fqf_matrix_modulus *modulus = basis->matrix + i % count;
        ulong factor = choice.list[i].modulus;
        modulus->bytes = choice.width == 1;
        modulus->prime[modulus->primes] = (double)factor;
        modulus->cofactor_inverse[modulus->primes++] =
            (double)n_invmod((ulong)modulus->modulus / factor % factor, factor);
    }
    return basis;
}

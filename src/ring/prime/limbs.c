/* Vectors modulo a prime of several limbs. Sums of products are reduced once. */
#include "ring/prime/prime.h"

static void add(fqf_ring *ring, fqf_word *r, const fqf_word *a, const fqf_word *b, slong count)
{
    const fqf_word *p = fqf_prime_of(ring)->p;
    const slong limbs = ring->limbs;
    for (slong i = 0; i < count * limbs; i += limbs)
        if (mpn_add_n(r + i, a + i, b + i, limbs) || mpn_cmp(r + i, p, limbs) >= 0)
            mpn_sub_n(r + i, r + i, p, limbs);
}

static void sub(fqf_ring *ring, fqf_word *r, const fqf_word *a, const fqf_word *b, slong count)
{
    const fqf_word *p = fqf_prime_of(ring)->p;
    const slong limbs = ring->limbs;
    for (slong i = 0; i < count * limbs; i += limbs)
        if (mpn_sub_n(r + i, a + i, b + i, limbs))
            mpn_add_n(r + i, r + i, p, limbs);
}

static void neg(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong count)
{
    const slong limbs = ring->limbs;
    for (slong i = 0; i < count * limbs; i += limbs) {
        if (mpn_zero_p(a + i, limbs))
            mpn_zero(r + i, limbs);
        else
            mpn_sub_n(r + i, fqf_prime_of(ring)->p, a + i, limbs);
    }
}

/* The sum is the first 2 limbs + 1 words of the scratch space. */
static void add_product(fqf_ring *ring, const fqf_word *a, const fqf_word *b, bool first)
{
    const slong limbs = ring->limbs;
    fqf_word *sum = fqf_prime_of(ring)->scratch;
    fqf_word *product = first ? sum : sum + 2 * limbs + 1;
    mpn_mul_n(product, a, b, limbs);
    sum[2 * limbs] = first ? 0 : sum[2 * limbs] + mpn_add_n(sum, sum, product, 2 * limbs);
}

static void reduce(fqf_ring *ring, fqf_word *r)
{
    const slong limbs = ring->limbs;
    fqf_word *sum = fqf_prime_of(ring)->scratch;
    mpn_tdiv_qr(sum + 2 * limbs + 1, r, 0, sum, 2 * limbs + (sum[2 * limbs] != 0),
                fqf_prime_of(ring)->p, limbs);
}

static void combine(fqf_ring *ring, fqf_word *r, const fqf_word *const *vectors,
                    const fqf_word *scalars, int terms, slong count)
{
    const slong limbs = ring->limbs;
    for (slong i = 0; i < count * limbs; i += limbs) {
        for (int t = 0; t < terms; t++)
            add_product(ring, scalars + t * limbs, vectors[t] + i, t == 0);
        reduce(ring, r + i);
    }
}

static void invert(fqf_ring *ring, fqf_word *r, const fqf_word *a)
{
    fmpz_t value;
    fmpz_init(value);
    fmpz_set_ui_array(value, a, ring->limbs);
    fmpz_invmod(value, value, ring->field.p);
    fmpz_get_ui_array(r, ring->limbs, value);
    fmpz_clear(value);
}

static void dot(fqf_ring *ring, fqf_word *r, const fqf_word *a, const fqf_word *b, slong count)
{
    const slong limbs = ring->limbs;
    /* In a square, the products come in equal pairs. */
    const slong pairs = b == a + (count - 1) * limbs ? count / 2 : 0;
    for (slong i = 0; i < count - pairs; i++) {
        add_product(ring, a + i * limbs, b - i * limbs, i == 0);
        if (i == pairs - 1)
            mpn_lshift(fqf_prime_of(ring)->scratch, fqf_prime_of(ring)->scratch, 2 * limbs + 1, 1);
    }
    reduce(ring, r);
}

const fqf_prime_scalars fqf_prime_limb_scalars = {add, sub, neg, combine, invert, dot};

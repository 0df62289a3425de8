/* The primes for transforms, and the sets of moduli that have been made. */
#include <math.h>

#include "ring/prime/prime.h"

/* Transform primes are 1 modulo this, from 2^49 downwards. The 2,800 that the largest p needs are
 * all above 2^47. */
static const ulong prime_step = UWORD(15) << FQF_TRANSFORM_WIDTH_BITS;

/* An element whose order is the power `order` of the prime `base`. */
static ulong root_of_unity(nmod_t modulus, ulong order, ulong base)
{
    for (ulong candidate = 2;; candidate++) {
        ulong root = nmod_pow_ui(candidate, (modulus.n - 1) / order, modulus);
        if (nmod_pow_ui(root, order / base, modulus) != 1)
            return root;
    }
}

static fqf_odd_radix odd_radix(nmod_t modulus, ulong radix)
{
    fqf_odd_radix constants = {0};
    ulong root = root_of_unity(modulus, radix, radix);
    for (ulong e = 0; e < radix; e++) {
        ulong power = nmod_pow_ui(root, e, modulus);
        ulong inverse = nmod_pow_ui(root, radix - e, modulus);
        constants.half_power[e] =
            fqf_prime_centred(nmod_mul(power, modulus.n / 2 + 1, modulus), modulus.n);
        constants.sum[e] = fqf_prime_centred(nmod_add(power, inverse, modulus), modulus.n);
        constants.difference[e] = fqf_prime_centred(nmod_sub(power, inverse, modulus), modulus.n);
    }
    return constants;
}

/* Miller and Rabin's test, exact below 3.8 * 10^18 with these bases. FLINT's own builds a table
 * first, which would be most of the time of a small job. */
static bool is_prime(ulong n)
{
    static const ulong bases[] = {2, 3, 5, 7, 11, 13, 17, 19, 23};
    nmod_t modulus;
    nmod_init(&modulus, n);
    int twos = __builtin_ctzl(n - 1);
    for (size_t i = 0; i < sizeof bases / sizeof *bases; i++) {
        ulong x = nmod_pow_ui(bases[i], (n - 1) >> twos, modulus);
        bool passed = x == 1;
        for (int j = 0; j < twos && !passed; j++, x = nmod_mul(x, x, modulus))
            passed = x == n - 1;
        if (!passed)
            return false;
    }
    return true;
}

static void add_channel(fqf_ring *ring)
{
    fqf_prime_state *state = fqf_prime_of(ring);
    slong count = state->channel_count;
    state->channels =
        fqf_grow(ring->heap, state->channels, (size_t)count + 1, sizeof *state->channels);
    ulong prime = count ? state->channels[count - 1].modulus.n - prime_step
                        : (UWORD(1) << 49) / prime_step * prime_step + 1;
    while (!is_prime(prime))
        prime -= prime_step;
    fqf_prime_channel channel = {.bits = log2((double)prime)};
    channel.bits += count ? state->channels[count - 1].bits : 0;
    nmod_init(&channel.modulus, prime);
    channel.root = root_of_unity(channel.modulus, UWORD(1) << FQF_TRANSFORM_WIDTH_BITS, 2);
    channel.kernel =
        (fqf_transform_prime){(double)prime, 1 / (double)prime, NULL, odd_radix(channel.modulus, 3),
                              odd_radix(channel.modulus, 5)};
    state->channels[state->channel_count++] = channel;
}

/* A sum must stay below 0.499 of the moduli's product; 1.005 bits leave room for rounding. */
double fqf_prime_bits_for(const fqf_ring *ring, double products)
{
    return fqf_prime_of(ring)->square_bits + log2(products) + 1.005;
}

slong fqf_prime_channels_for(fqf_ring *ring, double products, double *capacity)
{
    fqf_prime_state *state = fqf_prime_of(ring);
    double needed = fqf_prime_bits_for(ring, products);
    for (slong count = fqf_max(1, (slong)(needed / 49));; count++) {
        while (state->channel_count < count)
            add_channel(ring);
        double spare = state->channels[count - 1].bits - needed;
        if (spare >= 0) {
            *capacity = products * exp2(spare);
            return count;
        }
    }
}

void fqf_prime_prepare_roots(fqf_ring *ring, slong count, slong width)
{
    fqf_prime_channel *channels = fqf_prime_of(ring)->channels;
    /* Earlier primes always have at least the roots of later ones. */
    for (slong i = count - 1; i >= 0 && channels[i].root_count < width / 2; i--) {
        fqf_prime_channel *channel = channels + i;
        channel->kernel.roots =
            fqf_grow(ring->heap, channel->kernel.roots, (size_t)width / 2, sizeof(double));
        channel->kernel.roots[0] = 1;
        for (slong known = fqf_max(1, channel->root_count); known < width / 2; known *= 2) {
            ulong exponent = (UWORD(1) << FQF_TRANSFORM_WIDTH_BITS) / (4 * (ulong)known);
            ulong factor = nmod_pow_ui(channel->root, exponent, channel->modulus);
            ring->kernels->transform->extend_roots(&channel->kernel, known,
                                                   fqf_prime_centred(factor, channel->modulus.n));
        }
        channel->root_count = width / 2;
    }
}

fqf_prime_basis *fqf_prime_find_basis(const fqf_ring *ring, slong key)
{
    fqf_prime_basis *basis = fqf_prime_of(ring)->bases;
    while (basis && basis->key != key)
        basis = basis->next;
    return basis;
}

fqf_prime_basis *fqf_prime_add_basis(fqf_ring *ring, slong key, ulong *moduli, slong count)
{
    fqf_prime_state *state = fqf_prime_of(ring);
    fqf_prime_basis *basis = fqf_prime_basis_create(ring, moduli, count);
    basis->key = key;
    basis->next = state->bases;
    state->bases = basis;
    fqf_free(ring->heap, moduli);
    return basis;
}

fqf_prime_basis *fqf_prime_transform_basis(fqf_ring *ring, slong count)
{
    fqf_prime_basis *basis = fqf_prime_find_basis(ring, count);
    if (basis)
        return basis;
    while (fqf_prime_of(ring)->channel_count < count)
        add_channel(ring);
    ulong *moduli = fqf_alloc(ring->heap, (size_t)count, sizeof *moduli);
    for (slong i = 0; i < count; i++)
        moduli[i] = fqf_prime_of(ring)->channels[i].modulus.n;
    return fqf_prime_add_basis(ring, count, moduli, count);
}

void fqf_prime_moduli_clear(fqf_ring *ring)
{
    fqf_prime_state *state = fqf_prime_of(ring);
    while (state->bases) {
        fqf_prime_basis *next = state->bases->next;
        fqf_prime_basis_destroy(ring, state->bases);
        state->bases = next;
    }
    for (slong i = 0; i < state->channel_count; i++)
        fqf_free(ring->heap, state->channels[i].kernel.roots);
    fqf_free(ring->heap, state->channels);
    fqf_free(ring->heap, state->narrow);
    fqf_free(ring->heap, state->bytes);
}

/* Faults: flipped bits, and kernels that miscompute. */
#include "support/faults.h"

#include "kernel/binary.h"
#include "kernel/direct.h"
#include "kernel/matrix.h"
#include "kernel/transform.h"

void test_flip_bit(test_context *t, void *bytes, size_t size)
{
    ((unsigned char *)bytes)[test_between(t, 0, (slong)size - 1)] ^= 1U << test_between(t, 0, 7);
}

/* The ends are where a flip changes the most. */
void test_flip_poly(test_context *t, fqf_poly *a)
{
    const size_t words = fqf_ring_words(t->ring, a->length);
    if (test_between(t, 0, 7) > 0)
        test_flip_bit(t, a->words, words * sizeof *a->words);
    else if (t->ring->bit_packed)
        a->words[words - 1] ^= UWORD(1) << (a->length - 1) % 64;
    else
        a->words[words - (size_t)t->ring->element_words] ^= 1;
}

static struct {
    const fqf_kernels *real;
    fqf_kernels set;
    fqf_transform_kernels transform;
    fqf_matrix_kernels matrix;
    fqf_binary_kernels binary;
    fqf_binary_transform_kernels binary_transform;
    fqf_direct_kernels direct[2]; /* of 32 bits, and of 64 */
    fqf_random random;
    slong calls, first, count;
} faulty;

/* The place to spoil in this call, or -1. */
static slong next_fault(slong places)
{
    const slong call = faulty.calls++ - faulty.first;
    if (call < 0 || call >= faulty.count || places == 0)
        return -1;
    return (slong)(fqf_random_word(&faulty.random) % (uint64_t)places);
}

static void spoil_residues(double *r, slong count)
{
    const slong place = next_fault(count);
    if (place >= 0)
        r[place] += 1;
}

static void spoil_words(fqf_word *r, slong count)
{
    const slong place = next_fault(64 * count);
    if (place >= 0)
        r[place / 64] ^= UWORD(1) << place % 64;
}

static void forward(const fqf_transform_prime *prime, double *data, fqf_transform_size size,
                    long length)
{
    faulty.real->transform->forward(prime, data, size, length);
    spoil_residues(data, size.rows * size.width);
}

static void inverse(const fqf_transform_prime *prime, double *data, fqf_transform_size size)
{
    faulty.real->transform->inverse(prime, data, size);
    spoil_residues(data, size.rows * size.width);
}

static void multiply_panel(const fqf_matrix_modulus *modulus, double *results, const void *vectors,
                           long count, long length, const void *panel, long rows)
{
    faulty.real->matrix->multiply(modulus, results, vectors, count, length, panel, rows);
    spoil_residues(results, count * FQF_PANEL_COLUMNS);
}

static void multiply_words(fqf_word *r, const fqf_word *a, slong a_words, const fqf_word *b,
                           slong b_words)
{
    faulty.real->binary->multiply(r, a, a_words, b, b_words);
    spoil_words(r, a_words + b_words);
}

static void divide_words(fqf_word *quotient, slong words, const fqf_word *a, const fqf_word *b,
                         slong b_words)
{
    faulty.real->binary->divide(quotient, words, a, b, b_words);
    spoil_words(quotient, words);
}

static void mix_words(fqf_word *a, fqf_word *b, slong words, const fqf_word m[4])
{
    faulty.real->binary->mix(a, b, words, m);
    spoil_words(a, words);
}

static void pointwise(fqf_word *r, const fqf_word *addend, const fqf_word *const *left,
                      const fqf_word *const *right, slong terms, slong count)
{
    faulty.real->binary->transform->pointwise(r, addend, left, right, terms, count);
    spoil_words(r, count);
}

static const fqf_direct_kernels *real_direct(fqf_direct_prime prime)
{
    return prime.p >> 31 ? faulty.real->direct_64 : faulty.real->direct_32;
}

static void spoil_tile(fqf_direct_prime prime, void *tile)
{
    const slong place = next_fault(8 * FQF_TILE * (slong)real_direct(prime)->residue_bytes);
    if (place >= 0)
        ((unsigned char *)tile)[place / 8] ^= 1U << place % 8;
}

static void load_tile(fqf_direct_prime prime, void *r, const fqf_word *numbers, fqf_word factor,
                      const void *addend)
{
    real_direct(prime)->load(prime, r, numbers, factor, addend);
    spoil_tile(prime, r);
}

static void multiply_tiles(fqf_direct_prime prime, void *r, const void *a, const void *b,
                           const void *addend)
{
    real_direct(prime)->multiply(prime, r, a, b, addend);
    spoil_tile(prime, r);
}

static void transform_tile(fqf_direct_prime prime, void *data, const void *roots, fqf_word root,
                           bool back)
{
    real_direct(prime)->leaf(prime, data, roots, root, back);
    spoil_tile(prime, data);
}

const fqf_kernels *test_faulty_kernels(test_context *t, slong first, slong count)
{
    const fqf_kernels *real = faulty.real = t->ring->kernels;
    faulty.set = *real;
    faulty.transform = *real->transform;
    faulty.matrix = *real->matrix;
    faulty.binary = *real->binary;
    faulty.binary_transform = *real->binary->transform;
    faulty.set.transform = &faulty.transform;
    faulty.set.matrix = &faulty.matrix;
    faulty.set.binary = &faulty.binary;
    faulty.binary.transform = &faulty.binary_transform;
    faulty.transform.forward = forward;
    faulty.transform.inverse = inverse;
    faulty.matrix.multiply = multiply_panel;
    faulty.binary.multiply = multiply_words;
    faulty.binary.divide = divide_words;
    faulty.binary.mix = mix_words;
    faulty.binary_transform.pointwise = pointwise;
    for (int wide = 0; wide < 2; wide++) {
        faulty.direct[wide] = wide ? *real->direct_64 : *real->direct_32;
        faulty.direct[wide].load = load_tile;
        faulty.direct[wide].multiply = multiply_tiles;
        faulty.direct[wide].leaf = transform_tile;
    }
    faulty.set.direct_32 = faulty.direct;
    faulty.set.direct_64 = faulty.direct + 1;
    faulty.random = fqf_random_seeded(fqf_random_word(&t->random));
    faulty.calls = 0;
    faulty.first = first;
    faulty.count = count;
    return &faulty.set;
}

slong test_faulty_calls(void)
{
    return faulty.calls;
}

typedef struct {
    test_context context;
    fqf_heap *heap;
    const fqf_field *field;
    const fqf_kernels *kernels;
    test_body body;
} run_apart;

static fqf_status run_body(void *argument)
{
    run_apart *run = argument;
    run->context.ring = fqf_ring_create(run->heap, run->field, run->kernels);
    run->context.ring->checks = true;
    run->body(&run->context);
    return FQF_OK;
}

fqf_status test_run_apart(test_context *t, const fqf_kernels *kernels, test_body body,
                          const void *argument)
{
    run_apart run = {*t, fqf_heap_create(), &t->ring->field, kernels, body};
    run.context.ring = NULL;
    run.context.argument = argument;
    fqf_status status = fqf_guard(run.heap, run_body, &run, NULL);
    t->random = run.context.random;
    fqf_ring_destroy(run.context.ring);
    fqf_heap_destroy(run.heap);
    test_check(t, status == FQF_OK || status == FQF_CHECK_FAILED);
    return status;
}

/* Moving and adding runs of numbers, the components of elements. */
#include <string.h>

#include "ring/extension/extension.h"

fqf_word *fqf_numbers_alloc(const fqf_ring *ring, slong count)
{
    return fqf_alloc(ring->heap, (size_t)count, sizeof(fqf_word) * (size_t)ring->limbs);
}

fqf_poly fqf_numbers_view(const fqf_ring *ring, fqf_word *numbers, slong count)
{
    fqf_poly view = {.length = count};
    view.words = numbers;
    fqf_poly_normalise(fqf_extension_of(ring)->inner, &view);
    return view;
}

void fqf_numbers_store(const fqf_ring *ring, fqf_word *element, const fqf_poly *a)
{
    slong words = a->length * ring->limbs;
    if (words > 0)
        memcpy(element, a->words, sizeof(fqf_word) * (size_t)words);
    memset(element + words, 0, sizeof(fqf_word) * (size_t)(ring->element_words - words));
}

/* Inlined with `words` a constant, so that a short run costs no call. */
static inline void copy_words(fqf_word *target, const fqf_word *source, fqf_runs runs, slong limbs,
                              slong words)
{
    for (slong i = 0; i < runs.count; i++)
        memcpy(target + i * runs.target_stride * limbs, source + i * runs.source_stride * limbs,
               sizeof(fqf_word) * (size_t)words);
}

void fqf_runs_copy(const fqf_ring *ring, fqf_word *target, const fqf_word *source, fqf_runs runs)
{
    const slong limbs = ring->limbs;
    const slong words = runs.length * limbs;
    if (words == 1)
        copy_words(target, source, runs, limbs, 1);
    else if (words == 2)
        copy_words(target, source, runs, limbs, 2);
    else if (words == 3)
        copy_words(target, source, runs, limbs, 3);
    else if (words == 4)
        copy_words(target, source, runs, limbs, 4);
    else
        copy_words(target, source, runs, limbs, words);
}

typedef enum { ADD, SUBTRACT, SCALE_SHORT, SCALE } word_operation;

static inline fqf_word subtract_words(fqf_word a, fqf_word b, fqf_word p)
{
    return a - b + (p & (0 - (fqf_word)(a < b)));
}

/* For p < 2^32 the sum fits in a word, and Barrett's estimate of the quotient is at most 1 low. */
static inline fqf_word add_short_product(fqf_word a, fqf_word b, fqf_word scalar, fqf_word p,
                                         fqf_word reciprocal)
{
    fqf_word sum = a + b * scalar;
    fqf_word quotient = (fqf_word)((fqf_double_word)sum * reciprocal >> 64);
    return subtract_words(sum - quotient * p, p, p);
}

/* Inlined with `operation` a constant. */
static inline void operate_on_words(const fqf_extension_state *state, word_operation operation,
                                    fqf_word *restrict target, const fqf_word *restrict source,
                                    fqf_word scalar, fqf_runs runs)
{
    const nmod_t p = state->word;
    const fqf_word reciprocal = state->reciprocal;
    for (slong i = 0; i < runs.count; i++) {
        fqf_word *r = target + i * runs.target_stride;
        const fqf_word *a = source + i * runs.source_stride;
        for (slong j = 0; j < runs.length; j++) {
            if (operation == ADD)
                r[j] = subtract_words(r[j], p.n - a[j], p.n);
            else if (operation == SUBTRACT)
                r[j] = subtract_words(r[j], a[j], p.n);
            else if (operation == SCALE_SHORT)
                r[j] = add_short_product(r[j], a[j], scalar, p.n, reciprocal);
            else
                r[j] = subtract_words(r[j], p.n - nmod_mul(a[j], scalar, p), p.n);
        }
    }
}

static void add_scaled_words(const fqf_extension_state *state, fqf_word *target,
                             const fqf_word *source, fqf_word scalar, fqf_runs runs)
{
    if (scalar == 1)
        operate_on_words(state, ADD, target, source, scalar, runs);
    else if (scalar == state->word.n - 1)
        operate_on_words(state, SUBTRACT, target, source, scalar, runs);
    else if (state->word.n >> 32 == 0)
        operate_on_words(state, SCALE_SHORT, target, source, scalar, runs);
    else
        operate_on_words(state, SCALE, target, source, scalar, runs);
}

static void add_scaled_limbs(const fqf_extension_state *state, fqf_word *target,
                             const fqf_word *source, const fqf_word *scalar, fqf_runs runs)
{
    fqf_ring *inner = state->inner;
    const slong limbs = inner->limbs;
    const bool add = mpn_cmp(scalar, state->one, limbs) == 0;
    const bool subtract = mpn_cmp(scalar, state->minus_one, limbs) == 0;
    fqf_word *scalars = add || subtract ? NULL : fqf_elements_alloc(inner, 2);
    if (scalars) {
        scalars[0] = 1;
        fqf_element_set(inner, scalars + limbs, scalar);
    }
    for (slong i = 0; i < runs.count; i++) {
        fqf_word *r = target + i * runs.target_stride * limbs;
        const fqf_word *vectors[2] = {r, source + i * runs.source_stride * limbs};
        if (add)
            inner->backend->add(inner, r, r, vectors[1], runs.length);
        else if (subtract)
            inner->backend->sub(inner, r, r, vectors[1], runs.length);
        else
            inner->backend->combine(inner, r, vectors, scalars, 2, runs.length);
    }
    fqf_free(inner->heap, scalars);
}

void fqf_runs_add_scaled(const fqf_ring *ring, fqf_word *target, const fqf_word *source,
                         const fqf_word *scalar, fqf_runs runs)
{
    if (ring->limbs > 1 && !mpn_zero_p(scalar, ring->limbs))
        add_scaled_limbs(fqf_extension_of(ring), target, source, scalar, runs);
    else if (ring->limbs == 1 && *scalar != 0)
        add_scaled_words(fqf_extension_of(ring), target, source, *scalar, runs);
}

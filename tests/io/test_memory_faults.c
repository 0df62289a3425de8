/* A bit that flips in the text, or in the polynomial that is being built from it, is noticed. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "io/read/value.h"
#include "io/source.h"
#include "support/context.h"

typedef enum { NOTHING, ADD, NEGATE, MULTIPLY, DIVIDE, RAISE, REVERSE, OPERATIONS } operation;

typedef struct {
    fqf_ring *ring;
    slong spacing; /* of the powers, which decides between the dense form and a list */
    operation next;
    bool flips;
} trial;

static void add_power(fqf_ring *ring, fqf_value *sum, slong power)
{
    fqf_value term = {0};
    fqf_element_set_ui(ring, fqf_value_set_term(ring, &term, power), 1);
    fqf_value_add(ring, sum, &term);
    fqf_value_clear(ring, &term);
}

static fqf_status build_value(void *argument)
{
    const trial *self = argument;
    fqf_ring *ring = self->ring;
    fqf_value a = {0};
    fqf_value b = {0};
    for (slong i = 4; i > 0; i--)
        add_power(ring, &a, i * self->spacing);
    add_power(ring, &b, 1);
    /* The coefficient of the highest power, which is 1, becomes 0. */
    if (self->flips && a.count)
        a.terms[1] ^= 1;
    else if (self->flips)
        a.dense.words[ring->bit_packed ? 0 : 4 * ring->element_words] ^= ring->bit_packed ? 16 : 1;
    if (self->next == ADD)
        add_power(ring, &a, 4 * self->spacing);
    else if (self->next == NEGATE)
        fqf_value_negate(ring, &a);
    else if (self->next == MULTIPLY)
        fqf_value_multiply(ring, &b, &a);
    else if (self->next == DIVIDE)
        fqf_value_divide(ring, &a, &b);
    else if (self->next == RAISE)
        fqf_value_raise(ring, &a, 2);
    else if (self->next == REVERSE)
        fqf_value_reverse(ring, &a, 5 * self->spacing);
    fqf_poly result = {0};
    fqf_value_release(ring, &result, self->next == MULTIPLY ? &b : &a);
    assert_int_equal(result.checksum.length, result.length);
    return FQF_OK;
}

static void a_flip_in_a_value_is_noticed(test_context *t)
{
    for (int i = 0; i < 4 * OPERATIONS; i++) {
        fqf_heap *heap = fqf_heap_create(); /* an unwinding leaves blocks behind */
        trial self = {fqf_ring_create(heap, &t->ring->field, t->ring->kernels), i & 1 ? 3000 : 1,
                      (operation)(i / 4), i & 2};
        test_check(t, fqf_guard(heap, build_value, &self, NULL) ==
                          (self.flips ? FQF_CHECK_FAILED : FQF_OK));
        fqf_ring_destroy(self.ring);
        fqf_heap_destroy(heap);
    }
}

typedef struct {
    fqf_heap *heap;
    fqf_text text;
} loaded;

static fqf_status release_text(void *argument)
{
    loaded *self = argument;
    fqf_text_release(self->heap, &self->text);
    return FQF_OK;
}

/* Plain, with a byte-order mark, and compressed; each is several chunks long. */
static void a_flip_in_the_text_is_noticed(void **state)
{
    (void)state;
    enum { TERMS = 50000 };
    for (int form = 0; form < 3; form++) {
        char path[] = "/tmp/fqfactor-text-XXXXXX";
        gzFile file = gzdopen(mkstemp(path), form == 2 ? "w" : "wT");
        gzputs(file, form == 1 ? "\xef\xbb\xbf" : "");
        for (int i = 0; i < TERMS; i++)
            gzputs(file, "+ 1");
        assert_int_equal(gzclose(file), Z_OK);
        const long places[] = {-1, 0, TERMS, 3 * TERMS - 1};
        for (size_t i = 0; i < TEST_COUNT(places); i++) {
            loaded self = {.heap = fqf_heap_create()};
            assert_int_equal(fqf_text_load(self.heap, &self.text, path, NULL), FQF_OK);
            assert_int_equal(self.text.length, 3 * TERMS);
            if (places[i] >= 0)
                self.text.bytes[places[i]] ^= 2;
            assert_int_equal(fqf_guard(self.heap, release_text, &self, NULL),
                             places[i] >= 0 ? FQF_CHECK_FAILED : FQF_OK);
            fqf_heap_destroy(self.heap);
        }
        unlink(path);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ON_USUAL_FIELDS(a_flip_in_a_value_is_noticed),
                                       cmocka_unit_test(a_flip_in_the_text_is_noticed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Graeffe's steps and the scan, in every shape, with and without faults. */
#include "factor/graeffe/scan.h"
#include "factor/graeffe/steps.h"
#include "job/result.h"
#include "support/faults.h"
#include "support/roots.h"
#include "support/samples.h"

/* Steps that leave a subgroup of a few blocks. */
typedef struct {
    const char *p;
    slong steps[9];
    slong coset; /* a size of sweep, or 0 if there is none */
} route;

static const route routes[] = {{"65537", {0}, 1024},                  /* none, and so no shift */
                               {"315*2^20+1", {3, 4, 5, 7, 8}, 8192}, /* 32 bits */
                               {"15*2^27+1", {256, 2, 16}, 4096},     /* to the top of those */
                               {"3*2^30+1", {256, 3, 128}, 2048},     /* the least of 64 bits */
                               {"4294967295*2^32+1", {256, 256, 256, 256, 3, 5, 17, 257}, 0}};

typedef struct {
    const route *route;
    const fqf_poly *f;
    bool chirps;
    uint64_t seed;
    fqf_word shift;
    slong order;
    fqf_scan_misses misses;
    const fqf_factor_list *expected; /* NULL, or what must be found */
} graeffe_round;

static void run_round(test_context *t)
{
    graeffe_round *self = (graeffe_round *)t->argument;
    fqf_ring *ring = t->ring;
    fqf_direct *direct = fqf_direct_create(ring);
    fqf_random random = fqf_random_seeded(self->seed);
    fqf_poly pair[2] = {{0}}, list = {0};
    const slong degree = fqf_poly_degree(self->f);
    fqf_sweep_shape shape = {.degree = degree,
                             .order = 1,
                             .size = self->chirps ? 2 * fqf_direct_size_for(degree)
                                                  : self->route->coset,
                             .chirps = self->chirps};
    if (self->route->steps[0])
        self->shift = fqf_graeffe_start(direct, pair, self->f, &random);
    else
        fqf_poly_set(ring, pair, self->f);
    for (const slong *step = self->route->steps; *step; step++) {
        fqf_graeffe_step(direct, pair, *step);
        shape.order *= *step;
    }
    test_check(t, fqf_sweep_is_possible(ring, shape));
    const slong blocks = fqf_sweep_blocks(ring, shape),
                cut = 1 + (slong)(self->seed % (ulong)blocks);
    self->order = shape.order;
    self->misses = fqf_scan(direct, &list, pair, self->shift, shape, (fqf_range){0, cut});
    if (cut < blocks) {
        const fqf_scan_misses more =
            fqf_scan(direct, &list, pair, self->shift, shape, (fqf_range){cut, blocks});
        self->misses.collided += more.collided;
        self->misses.deep += more.deep;
    }
    fqf_factor_list found = {0};
    fqf_root_list_factors(ring, &found, &list);
    fqf_result_order(ring, &found, FQF_COMMAND_ROOTS);
    test_check(t, !self->expected || test_roots_agree(&found, self->expected));
    fqf_factors_clear(ring, &found);
    fqf_poly_clear(ring, &list);
    fqf_poly_clear(ring, pair);
    fqf_poly_clear(ring, pair + 1);
    fqf_free(ring->heap, direct);
}

/* Monic and not zero at 0, with simple and repeated roots, among them 1 and -1. */
static graeffe_round planted_round(test_context *t, slong degree, bool chirps)
{
    fqf_poly *f = test_polys(t, 1);
    fqf_factor_list *expected = test_bytes(t, sizeof *expected);
    test_monic(t, f, degree - 15, TEST_RANDOM);
    f->words[0] += f->words[0] == 0;
    test_plant_root(t, f, 1, 1);
    test_plant_root(t, f, fmpz_get_ui(t->ring->field.p) - 1, 2);
    test_plant_root(t, f, (fqf_word)test_between(t, 2, 60000), 1);
    test_plant_root(t, f, (fqf_word)test_between(t, 2, 60000), 11);
    *expected = oracle_roots(t, f);
    return (graeffe_round){.route = t->argument,
                           .f = f,
                           .chirps = chirps || !((const route *)t->argument)->coset,
                           .seed = fqf_random_word(&t->random),
                           .expected = expected};
}

static void check_round(test_context *t, graeffe_round *self)
{
    const void *argument = t->argument;
    t->argument = self;
    run_round(t);
    t->argument = argument;
}

/* At the degrees where a leading coefficient wraps round, and where the size doubles. */
static void check_edges(test_context *t)
{
    static const slong degrees[] = {15, 1023, 1024, 1025};
    for (size_t i = 0; i < TEST_COUNT(degrees); i++) {
        graeffe_round self = planted_round(t, degrees[i], false);
        check_round(t, &self);
        self.chirps = true;
        check_round(t, &self);
        test_check(t, self.misses.collided == 0 && self.misses.deep == 0);
    }
}

static void on_every_route(test_body body, bool all_kernels)
{
    for (size_t i = 0; i < TEST_COUNT(routes); i++) {
        const test_field description = {routes[i].p, 1, TEST_SPARSE};
        fqf_field field;
        test_field_init(&field, description);
        if (all_kernels)
            test_run_kernels(&field, body, routes + i);
        else
            test_run_once(description, body, routes + i);
        fqf_field_clear(&field);
    }
}

static void rounds_find_flints_roots(void **state)
{
    (void)state;
    on_every_route(check_edges, false);
}

static void check_one_round(test_context *t)
{
    graeffe_round self = planted_round(t, 100, test_between(t, 0, 1));
    check_round(t, &self);
}

static void every_kernel_set_finds_them(void **state)
{
    (void)state;
    on_every_route(check_one_round, true);
}

/* The same seed draws the same shift, so roots can be planted whose powers are equal. */
static void check_misses(test_context *t)
{
    graeffe_round self = planted_round(t, 40, false);
    check_round(t, &self);
    fqf_direct *direct = fqf_direct_create(t->ring);
    fqf_poly *f = (fqf_poly *)self.f;
    for (ulong i = 0; i < 2 && self.order > 1; i++) {
        const fqf_word turn = fqf_direct_root_of_unity(direct, (ulong)self.order);
        const fqf_word root = fqf_direct_mul(direct, 12345, fqf_direct_pow(direct, turn, i));
        test_plant_root(t, f, nmod_add(root, self.shift, direct->mod), 1);
    }
    test_plant_root(t, f, 61234, FQF_TILE);
    check_round(t, &self);
    test_check(t, self.misses.collided == (self.order > 1) && self.misses.deep == 1);
    fqf_free(t->ring->heap, direct);
}

static void collisions_and_high_multiplicities_are_counted(void **state)
{
    (void)state;
    on_every_route(check_misses, false);
}

/* A fault in a padding or in a table's unused part changes nothing. Most others must be noticed. */
static void check_faults(test_context *t)
{
    const slong count = 3 + test_scaled(12);
    graeffe_round self = planted_round(t, 1000, false);
    slong noticed = 0;
    for (int chirps = !self.route->coset; chirps < 2; chirps++) {
        self.chirps = chirps;
        test_check(t, test_run_apart(t, test_faulty_kernels(t, 0, 0), run_round, &self) == FQF_OK);
        const slong calls = test_faulty_calls();
        for (slong i = 0; i < count; i++) {
            const slong moment = test_between(t, calls * i / count, calls * (i + 1) / count);
            noticed +=
                test_run_apart(t, test_faulty_kernels(t, moment, 1), run_round, &self) != FQF_OK;
        }
    }
    test_check(t, 2 * noticed >= count);
}

static void no_fault_hides_a_root(void **state)
{
    (void)state;
    on_every_route(check_faults, false);
}

static void check_division(test_context *t)
{
    fqf_poly *f = test_polys(t, 4), *list = f + 1, *quotient = f + 2, *expected = f + 3;
    fqf_poly_set_monomial(t->ring, f, 0);
    test_plant_root(t, f, 5, 2);
    test_plant_root(t, f, 6, 1);
    fqf_poly_set(t->ring, expected, f);
    test_plant_root(t, f, 7, 1);
    fqf_root_list_add(t->ring, list, 7, 1);
    fqf_root_list_add(t->ring, list, 5, 2);
    fqf_divide_by_roots(t->ring, quotient, f, list);
    test_check(t, fqf_root_count(list) == 2 && quotient->length == 2);
    fqf_root_list_add(t->ring, list, 6, 2);
    fqf_divide_by_roots(t->ring, quotient, f, list);
    test_check(t, fqf_root_count(list) == 1 && list->words[0] == 7);
    test_check_equal(t, quotient, expected);
}

static void a_false_multiple_root_is_dropped(void **state)
{
    (void)state;
    test_run_once((test_field){"65537", 1, TEST_SPARSE}, check_division, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rounds_find_flints_roots), cmocka_unit_test(every_kernel_set_finds_them),
        cmocka_unit_test(collisions_and_high_multiplicities_are_counted),
        cmocka_unit_test(no_fault_hides_a_root),
        cmocka_unit_test(a_false_multiple_root_is_dropped)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The search for a period, within the distinct-degree stage. */
#include "job/stages/distinct_degree/distinct.h"
#include "job/workshop.h"

enum { MOST_DEGREES = 4, SCREENED = 2, GIANT_STEPS = 6 };

typedef struct {
    test_context *t;
    fqf_poly *products;
    slong degrees[MOST_DEGREES], count;
    bool finished;
} findings;

static void found(void *owner, fqf_poly *product, slong degree, fqf_splitting_aids *aids)
{
    (void)aids;
    findings *self = owner;
    test_check(self->t, self->count < MOST_DEGREES);
    fqf_poly_set(self->t->ring, self->products + self->count, product);
    self->degrees[self->count++] = degree;
}

static void failed(void *owner, fqf_poly *product)
{
    test_check(((findings *)owner)->t, product == NULL);
}

static void finished(void *owner)
{
    ((findings *)owner)->finished = true;
}

/* What the search has reported, on its way to the stage. */
typedef struct {
    fqf_distinct stage;
    void (*finished)(void *owner, fqf_period_outcome outcome);
    int *outcomes;
} watched_stage;

static void note_outcome(void *owner, fqf_period_outcome outcome)
{
    const watched_stage *self = owner;
    self->outcomes[outcome]++;
    self->finished(owner, outcome);
}

/* The planner gives such small polynomials no search, so it is started beside baby steps that are
 * far more than it needs. */
static void run_stage(test_context *t, const fqf_poly *f, findings *result, int *outcomes)
{
    workshop shop;
    watched_stage self = {.outcomes = outcomes};
    fqf_distinct *stage = &self.stage;
    workshop_open(&shop, t, simulation_roomy((int)test_between(t, 1, 7)), f);
    fqf_distinct_init(stage, &shop.cluster.context, f, workshop_steps(t, f, 2) + 1,
                      (fqf_distinct_sink){found, failed, finished, result});
    self.finished = stage->period.finished;
    stage->period.finished = note_outcome;
    fqf_poly_set(t->ring, &stage->modulus, f);
    const fqf_baby_plan plan = {
        .steps = 11,
        .head = {.powering = test_between(t, 0, 1), .cut = workshop_cut(&shop, f->length - 1)}};
    stage->baby_count = plan.steps;
    fqf_baby_start(&stage->maker, &stage->baby, &stage->modulus, &plan);
    fqf_period_start(&stage->period, (fqf_period_plan){.baby_steps = 3,
                                                       .screened = SCREENED,
                                                       .giant_steps = GIANT_STEPS,
                                                       .pauses = true});
    stage->baby.advanced(stage);
    cluster_run(&shop.cluster, 0);
    fqf_distinct_clear(stage);
    workshop_close(&shop);
}

typedef struct {
    slong degrees[MOST_DEGREES]; /* of the factors, up to a 0 */
    fqf_period_outcome outcome;
} shape;

static void check_shape(test_context *t, const shape *given)
{
    fqf_poly *factors = test_polys(t, MOST_DEGREES + 2);
    fqf_poly *f = factors + MOST_DEGREES, *expected = f + 1;
    slong count = 0;
    for (; count < MOST_DEGREES && given->degrees[count]; count++)
        do
            test_irreducible(t, factors + count, given->degrees[count]);
        while (count > 0 && fqf_poly_equal(t->ring, factors + count, factors + count - 1));
    fqf_poly_product(t->ring, f, factors, count);
    findings result = {.t = t, .products = test_polys(t, MOST_DEGREES)};
    int outcomes[FQF_PERIOD_REDUCIBLE + 1] = {0};
    run_stage(t, f, &result, outcomes);
    test_check(t, result.finished && outcomes[given->outcome] == 1);
    slong covered = 0;
    for (slong i = 0; i < result.count; i++) {
        fqf_poly_set_monomial(t->ring, expected, 0);
        for (slong j = 0; j < count; j++)
            if (given->degrees[j] == result.degrees[i])
                fqf_poly_mul(t->ring, expected, expected, factors + j);
        test_check_equal(t, result.products + i, expected);
        covered += fqf_poly_degree(expected);
    }
    test_check(t, covered == fqf_poly_degree(f));
}

/* Three baby steps and six giant steps reach degree 18. */
static void each_outcome_leads_to_the_right_degrees(test_context *t)
{
    static const shape shapes[] = {
        {{2, 23}, FQF_PERIOD_SCREENED_OUT},    {{17, 17}, FQF_PERIOD_FOUND},
        {{18, 18}, FQF_PERIOD_FOUND},          {{6, 12, 12}, FQF_PERIOD_FOUND},
        {{3, 5, 7, 15}, FQF_PERIOD_REDUCIBLE}, {{19, 19}, FQF_PERIOD_REDUCIBLE},
        {{36}, FQF_PERIOD_IRREDUCIBLE},        {{37}, FQF_PERIOD_IRREDUCIBLE}};
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++)
        check_shape(t, shapes + i);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_BODY(each_outcome_leads_to_the_right_degrees, test_once_a_back_end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

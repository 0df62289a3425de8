/* `verify` accepts FLINT's factors, and names the fault in each kind of wrong claim. */
#include <string.h>

#include "job/simulation.h"

typedef struct {
    test_context *t;
    const fqf_poly *f;
    fqf_factor_list truth;
    fqf_job_result claim;
    slong max_degree;
} trial;

static void reset_claim(trial *self)
{
    fqf_ring *ring = self->t->ring;
    fqf_job_result_clear(ring, &self->claim);
    fqf_poly_slice(ring, &self->claim.unit, self->f, fqf_poly_degree(self->f), 1);
    for (slong i = 0; i < self->truth.count; i++) {
        const fqf_factor_entry *entry = self->truth.entries + i;
        fqf_factors_add(ring, &self->claim.factors, &entry->poly, 0, entry->multiplicity);
    }
}

/* fault is NULL for a true claim. Leaves the true claim for the next change. */
static void expect(trial *self, const char *fault)
{
    test_context *t = self->t;
    simulation run = {simulation_machine(t),
                      .options = {FQF_COMMAND_VERIFY, .max_degree = self->max_degree}};
    fqf_status status = simulation_run(t, &run, self->f, &self->claim);
    if (status != (fault ? FQF_WRONG_RESULT : FQF_OK) ||
        (fault && !strstr(run.error.message, fault)))
        fail_msg("%s: expected \"%s\", got \"%s\"", t->label, fault ? fault : "",
                 run.error.message);
    reset_claim(self);
}

static fqf_factor_entry *entry(trial *self, slong index)
{
    return self->claim.factors.entries + index;
}

static void drop_last(trial *self, bool into_cofactor)
{
    fqf_factor_entry *last = entry(self, --self->claim.factors.count);
    self->claim.cofactor_degree +=
        into_cofactor * fqf_poly_degree(&last->poly) * last->multiplicity;
    fqf_poly_clear(self->t->ring, &last->poly);
}

/* Factors 1 to 5 have the degrees 1, 3, 5, 5, 7, and the first has multiplicity 3. */
static trial trial_of(test_context *t)
{
    fqf_poly *f = test_polys(t, 1);
    trial self = {t, f, .truth = {0}};
    while (self.truth.count != 5) {
        test_patterned(t, f, 1, TEST_LARGEST);
        simulation_multiply(t, f, 1, 1, 3);
        simulation_multiply(t, f, 3, 1, 1);
        simulation_multiply(t, f, 5, 2, 1);
        simulation_multiply(t, f, 7, 1, 1);
        self.truth = oracle_factor(t, f);
    }
    reset_claim(&self);
    return self;
}

static void check_products(trial *self)
{
    test_context *t = self->t;
    expect(self, NULL);
    test_add_term(t, &entry(self, 4)->poly, 1, 2);
    expect(self, "factor 5 (degree 7, multiplicity 1)");
    drop_last(self, false);
    expect(self, "a factor is missing");
    entry(self, 0)->multiplicity = 2;
    expect(self, "factor 1 (degree 1, multiplicity 2) divides the input more times");
    entry(self, 1)->multiplicity = 2;
    expect(self, "factor 2 (degree 3, multiplicity 2) divides the input fewer times");
    entry(self, 1)->multiplicity = WORD_MAX;
    expect(self, "exceeds the degree");
    entry(self, 1)->multiplicity = 0;
    expect(self, "multiplicity below 1");
    entry(self, 1)->degree = 4;
    expect(self, "another degree");
    test_add_term(t, &self->claim.unit, 1, 0);
    expect(self, "the unit");
}

static void check_forms(trial *self)
{
    fqf_ring *ring = self->t->ring;
    fqf_poly_mul(ring, &entry(self, 3)->poly, &entry(self, 3)->poly, &entry(self, 4)->poly);
    drop_last(self, false);
    expect(self, "factor 4 (degree 12, multiplicity 1) is reducible");
    fqf_poly_mul(ring, &entry(self, 2)->poly, &entry(self, 2)->poly, &entry(self, 3)->poly);
    fqf_poly_swap(&entry(self, 3)->poly, &entry(self, 4)->poly);
    drop_last(self, false);
    expect(self, "factor 3 (degree 10, multiplicity 1) is reducible");
    fqf_poly_pow(ring, &entry(self, 0)->poly, &entry(self, 0)->poly, 3);
    entry(self, 0)->multiplicity = 1;
    expect(self, "factor 1 (degree 3, multiplicity 1) is reducible");
    entry(self, 0)->multiplicity = 2;
    fqf_factors_add(ring, &self->claim.factors, &self->truth.entries->poly, 1, 1);
    expect(self, "factor 6 repeats factor 1");
    fqf_factors_add(ring, &self->claim.factors, &self->claim.unit, 0, 1);
    expect(self, "is constant");
    if (fmpz_is_odd(ring->order)) {
        fqf_poly_neg(ring, &entry(self, 1)->poly, &entry(self, 1)->poly);
        fqf_poly_neg(ring, &entry(self, 2)->poly, &entry(self, 2)->poly);
        expect(self, "factor 2 (degree 3, multiplicity 1) is not monic");
    }
}

static void check_cofactors(trial *self)
{
    drop_last(self, true);
    expect(self, NULL);
    drop_last(self, true);
    self->claim.cofactor_degree++;
    expect(self, "a cofactor of degree 7, not 8");
    drop_last(self, true);
    drop_last(self, true);
    expect(self, "the cofactor has a divisor of degree 5");
    entry(self, 0)->multiplicity--;
    self->claim.cofactor_degree++;
    expect(self, "the cofactor has a divisor of degree 1");
    self->max_degree = 7;
    drop_last(self, true);
    expect(self, "the cofactor has a divisor of degree 7");
}

static void wrong_claims_are_named(test_context *t)
{
    trial self = trial_of(t);
    check_products(&self);
    check_forms(&self);
    check_cofactors(&self);
    fqf_job_result_clear(t->ring, &self.claim);
}

static void true_claims_pass(test_context *t)
{
    for (slong degree = 0; degree < test_affordable(t, 200); degree += 1 + 2 * degree) {
        const fqf_poly *f = simulation_mixture(t, degree);
        trial self = {t, f, .truth = oracle_factor(t, f)};
        reset_claim(&self);
        expect(&self, NULL);
        fqf_job_result_clear(t->ring, &self.claim);
    }
}

static void check_huge(test_context *t)
{
    fqf_poly *f = test_polys(t, 2);
    for (int i = 0; i < 3; i++) {
        test_add_term(t, f, 1, (const slong[]){136279841, 33, 0}[i]);
        test_add_term(t, f + 1, 1, (const slong[]){5, 3, 0}[i]);
    }
    trial self = {t, f, {&(fqf_factor_entry){f[1], 5, 1}, 1}, .max_degree = 8};
    reset_claim(&self);
    self.claim.cofactor_degree = 136279836;
    expect(&self, NULL);
    self.claim.cofactor_degree = 136279831;
    entry(&self, 0)->multiplicity = 2;
    expect(&self, "fewer times");
    fqf_job_result_clear(t->ring, &self.claim);
}

static void a_small_factor_of_a_huge_polynomial(void **state)
{
    (void)state;
    test_run_once((test_field){"2", 1, TEST_SPARSE}, check_huge, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ONCE_A_FIELD(wrong_claims_are_named),
                                       TEST_ONCE_A_FIELD(true_claims_pass),
                                       cmocka_unit_test(a_small_factor_of_a_huge_polynomial)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

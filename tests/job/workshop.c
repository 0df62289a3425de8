/* A cluster without a job. */
#include "job/workshop.h"

enum { WINDOW_BYTES = 1 << 19 };

void workshop_open(workshop *self, test_context *t, simulated_machine machine, const fqf_poly *f)
{
    *self = (workshop){
        .cluster = {t, machine, &self->counts, .context = {.options = &self->options}}, .f = f};
    cluster_lay_out(&self->cluster, &self->result);
    self->cluster.context.resources.window_bytes = WINDOW_BYTES;
    cluster_start(&self->cluster, f, &self->result);
}

void workshop_close(workshop *self)
{
    test_context *t = self->cluster.t;
    cluster_run(&self->cluster, 0);
    test_check(t, cluster_holdings(&self->cluster) == 0);
    test_check(t, self->cluster.context.directory.bytes == 0);
    cluster_clear(&self->cluster);
    fqf_job_result_clear(t->ring, &self->result);
}

fqf_matrix_cut workshop_cut(const workshop *self, slong degree)
{
    test_context *t = self->cluster.t;
    const slong workers = self->cluster.context.resources.workforce.workers;
    fqf_matrix_cut cut = {.owners = test_between(t, 0, 1) ? workers : test_between(t, 1, workers)};
    cut.adjacent = test_between(t, 0, 1);
    cut.shape.rows = test_between(t, 1, test_between(t, 0, 2) ? degree : fqf_min(degree, 3));
    cut.shape.blocks = fqf_ceil_div(degree, cut.shape.rows);
    cut.joiners = test_between(t, 1, fqf_min(cut.owners, cut.shape.blocks));
    cut.shape.group = test_between(t, 1, fqf_ceil_div(cut.shape.blocks, cut.joiners));
    return cut;
}

void workshop_check_step(workshop *self, const fqf_stored *stored, const fqf_poly *expected)
{
    test_context *t = self->cluster.t;
    fqf_poly *polys = test_polys(t, 2);
    fqf_directory_fetch(&self->cluster.context.directory, polys, stored, 1);
    test_check(t, polys->length == stored->length && fqf_poly_hash(t->ring, polys) == stored->hash);
    oracle_divrem(t, NULL, polys, polys, self->f);
    oracle_divrem(t, NULL, polys + 1, expected, self->f);
    test_check_equal(t, polys, polys + 1);
}

fqf_poly *workshop_modulus(test_context *t, slong degree)
{
    fqf_poly *f = test_polys(t, 1);
    test_monic(t, f, degree, TEST_RANDOM);
    return f;
}

const fqf_poly *workshop_steps(test_context *t, const fqf_poly *f, slong count)
{
    fqf_poly *steps = test_polys(t, count);
    fqf_poly_set_monomial(t->ring, steps, 1);
    oracle_mod_pow(t, steps + 1, steps, t->ring->order, f);
    for (slong i = 2; i < count; i++)
        oracle_compose(t, steps + i, steps + i - 1, steps + 1, f);
    return steps;
}

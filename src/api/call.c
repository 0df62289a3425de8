/* From FLINT's polynomial to a job, and from its result back. */
#include "api/call.h"

#include "base/clock.h"
#include "factor/field_modulus.h"
#include "job/job.h"
#include "job/stop.h"
#include "ring/field_check.h"

enum { COEFFICIENTS_A_POLL = 1024 };

typedef struct {
    const fqf_api_call *call;
    fqf_solver *solver;
    fqf_job_options options;
    fqf_stop_test stop; /* for the time before the job */
    fqf_heap *heap;
    fqf_field field; /* k is 0 until it is initialised */
    fqf_ring *ring;  /* that of GF(p) while a modulus is checked */
    fqf_poly f;
    fqf_job_result result;
    fqf_word *element; /* allocated ahead, so that nothing fails once the result is half written */
    fmpz_t p, number;
    fmpz_poly_t modulus, components;
} conversion;

static bool must_stop(void *context)
{
    conversion *self = context;
    return fqf_must_stop(&self->stop, 0);
}

static fqf_status check_modulus(conversion *self, const fqf_kernels *kernels)
{
    fqf_field prime_field = {.p = {*self->p}, .k = 1}; /* borrows p */
    self->ring = fqf_ring_create(self->heap, &prime_field, kernels);
    self->ring->poll = must_stop;
    self->ring->poll_context = self;
    fqf_status status = fqf_check_field_modulus(self->ring, &self->field, &self->solver->error);
    fqf_ring_destroy(self->ring);
    self->ring = NULL;
    return status;
}

static fqf_status create_ring(conversion *self)
{
    fqf_error *error = &self->solver->error;
    slong k = fqf_max(1, fmpz_poly_degree(self->modulus));
    const fqf_kernels *kernels = NULL;
    fqf_status status = fqf_kernels_select(&kernels, error);
    if (status == FQF_OK)
        status = fqf_field_check_order_until(self->p, k, (fqf_poll){must_stop, self}, error);
    if (status != FQF_OK)
        return status;

    /* FLINT allows a modulus that is not monic. Scaling it changes no element. */
    if (k > 1) {
        fmpz_invmod(self->number, self->modulus->coeffs + k, self->p);
        fmpz_poly_scalar_mul_fmpz(self->modulus, self->modulus, self->number);
        fmpz_poly_scalar_mod_fmpz(self->modulus, self->modulus, self->p);
    }
    fqf_field_init(&self->field, self->p, k, self->modulus->coeffs);
    status = k > 1 ? check_modulus(self, kernels) : FQF_OK;
    if (status == FQF_OK)
        self->ring = fqf_ring_create(self->heap, &self->field, kernels);
    return status;
}

static fqf_status read_input(void *argument)
{
    conversion *self = argument;
    const fqf_api_call *call = self->call;
    slong length = call->type->describe(call, self->p, self->modulus);
    if (length - 1 > FQF_MAX_DEGREE)
        return fqf_fail(&self->solver->error, FQF_BAD_INPUT,
                        "the degree %ld is above the limit of %ld", length - 1, FQF_MAX_DEGREE);
    fqf_status status = create_ring(self);
    if (status != FQF_OK)
        return status;

    self->element = fqf_elements_alloc(self->ring, 1);
    for (slong power = length - 1; power >= 0; power--) {
        if ((length - power) % COEFFICIENTS_A_POLL == 0 && must_stop(self))
            return FQF_STOPPED;
        fmpz_poly_zero(self->components);
        call->type->get(call, self->components, power);
        for (slong i = 0; i < self->ring->field.k; i++) {
            fmpz_poly_get_coeff_fmpz(self->number, self->components, i);
            fqf_element_set_component(self->ring, self->element, i, self->number);
        }
        fqf_poly_set_coefficient(self->ring, &self->f, power, self->element);
    }
    return FQF_OK;
}

static const fmpz_poly_struct *components_of(conversion *self, const fqf_poly *a, slong power)
{
    fqf_poly_get_coefficient(self->ring, self->element, a, power);
    for (slong i = self->ring->field.k - 1; i >= 0; i--) {
        fqf_element_get_component(self->ring, self->number, self->element, i);
        fmpz_poly_set_coeff_fmpz(self->components, i, self->number);
    }
    return self->components;
}

static void write_result(conversion *self)
{
    const fqf_api_call *call = self->call;
    if (call->command == FQF_COMMAND_IRREDUCIBLE) {
        *(int *)call->result = self->result.irreducible;
        return;
    }
    const fqf_factor_list *factors = &self->result.factors;
    slong *exponents = call->type->resize(call, &self->ring->field, factors->count);
    for (slong i = 0; i < factors->count; i++) {
        const fqf_poly *factor = &factors->entries[i].poly;
        exponents[i] = call->drop_multiplicities ? 1 : factors->entries[i].multiplicity;
        for (slong power = fqf_poly_degree(factor); power >= 0; power--)
            call->type->set(call, i, power, components_of(self, factor, power));
    }
    if (call->lead)
        call->type->set_lead(call, components_of(self, &self->result.unit, 0));
}

static fqf_status prepare(conversion *self)
{
    const fqf_api_call *call = self->call;
    fqf_error *error = &self->solver->error;
    if (!call->f || !call->result || (call->type->has_field && !call->field))
        return fqf_fail(error, FQF_BAD_INPUT, "the polynomial, its field or the result is NULL");
    self->heap = fqf_heap_create();
    if (!self->heap)
        return fqf_fail(error, FQF_NO_RESOURCE, "not enough memory");
    fqf_status status = fqf_guard(self->heap, read_input, self, error);
    if (status == FQF_STOPPED)
        return fqf_fail(error, status, "stopped %s while checking the field and reading the input",
                        self->stop.reason);
    return status;
}

static fqf_status lead_call(const fqf_api_call *call, fqf_solver *solver,
                            const fqf_transport *transport)
{
    conversion self = {
        .call = call, .solver = solver, .options = fqf_solver_options(solver, call->command)};
    self.stop = (fqf_stop_test){.options = &self.options, .start = fqf_clock()};
    fmpz_init(self.p);
    fmpz_init(self.number);
    fmpz_poly_init(self.modulus);
    fmpz_poly_init(self.components);

    fqf_status status = prepare(&self);
    if (status == FQF_OK) {
        self.options.time_limit = fqf_time_left(solver->time_limit, self.stop.start);
        status =
            fqf_job_run(self.ring, &self.f, &self.options, transport, &self.result, &solver->error);
    } else {
        fqf_job_dismiss(transport, status);
    }
    if (status == FQF_OK)
        write_result(&self);

    fqf_ring_destroy(self.ring);
    fqf_heap_destroy(self.heap); /* and with it f, the result and the element */
    if (self.field.k)
        fqf_field_clear(&self.field);
    fmpz_clear(self.p);
    fmpz_clear(self.number);
    fmpz_poly_clear(self.modulus);
    fmpz_poly_clear(self.components);
    return status;
}

static fqf_status serve_call(fqf_solver *solver, const fqf_transport *transport)
{
    fqf_status status = fqf_job_serve(transport, &solver->error);
    return status == FQF_OK || solver->error.message[0]
               ? status
               : fqf_fail(&solver->error, status, "rank 0 has the cause of failure");
}

static fqf_status take_part(fqf_api_call call, fqf_solver *solver)
{
    solver->error.message[0] = 0;
    if (!solver->team.ranks)
        return lead_call(&call, solver, NULL);
    const fqf_transport *transport = solver->team.open(solver->team.ranks);
    if (!transport)
        return fqf_fail(&solver->error, FQF_NO_RESOURCE,
                        "a rank has no memory or no communicator left for this call");
    fqf_status status =
        transport->rank == 0 ? lead_call(&call, solver, transport) : serve_call(solver, transport);
    solver->team.close(transport);
    return status;
}

static fqf_status run(fqf_api_call call, fqf_solver *solver)
{
    fqf_solver defaults = {.threads = 0};
    if (!solver)
        solver = &defaults;
    const fqf_float_state callers = fqf_floats_reset();
    solver->callers_floats = &callers;
    fqf_status status = take_part(call, solver);
    solver->callers_floats = NULL;
    fqf_floats_restore(&callers);
    return status;
}

fqf_status fqf_api_call_factor(const fqf_flint_type *type, void *factors, void *lead, const void *f,
                               const void *field, fqf_solver *solver)
{
    return run((fqf_api_call){type, FQF_COMMAND_FACTOR, f, field, factors, lead, false}, solver);
}

fqf_status fqf_api_call_roots(const fqf_flint_type *type, void *factors, const void *f,
                              int with_multiplicity, const void *field, fqf_solver *solver)
{
    return run((fqf_api_call){type, FQF_COMMAND_ROOTS, f, field, factors, NULL, !with_multiplicity},
               solver);
}

fqf_status fqf_api_call_irreducible(const fqf_flint_type *type, int *irreducible, const void *f,
                                    const void *field, fqf_solver *solver)
{
    return run((fqf_api_call){type, FQF_COMMAND_IRREDUCIBLE, f, field, irreducible, NULL, false},
               solver);
}

/* Multiplying factors back in FLINT's arithmetic. */
#include "factor/reference.h"

#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_poly.h>
#include <flint/fq_default_poly.h>

enum { LEAST_BLOCK = 1024 };

typedef struct {
    const fqf_ring *ring;
    const fq_default_ctx_struct *field;
    fqf_word *element;
} reference;

void fqf_reference_field(fq_default_ctx_t context, const fqf_field *field)
{
    const bool word = fmpz_abs_fits_ui(field->p);
    if (field->k == 1) {
        fq_default_ctx_init_type(context, field->p, 1, "a",
                                 word ? FQ_DEFAULT_NMOD : FQ_DEFAULT_FMPZ_MOD);
        return;
    }
    fmpz_mod_ctx_t prime;
    fmpz_mod_poly_t modulus;
    fmpz_mod_ctx_init(prime, field->p);
    fmpz_mod_poly_init(modulus, prime);
    for (slong i = field->k; i >= 0; i--)
        fmpz_mod_poly_set_coeff_fmpz(modulus, i, field->modulus + i, prime);
    fq_default_ctx_init_modulus_type(context, modulus, prime, "a",
                                     word ? FQ_DEFAULT_FQ_NMOD : FQ_DEFAULT_FQ);
    fmpz_mod_poly_clear(modulus, prime);
    fmpz_mod_ctx_clear(prime);
}

/* r = (a mod x^end) div x^from. */
static void load(const reference *self, fq_default_poly_t r, const fqf_poly *a, slong from,
                 slong end)
{
    const fqf_ring *ring = self->ring;
    fq_default_t c;
    fmpz_poly_t components;
    fmpz_t number;
    fq_default_init(c, self->field);
    fmpz_poly_init(components);
    fmpz_init(number);
    fq_default_poly_zero(r, self->field);
    for (slong power = end; (power = fqf_poly_previous_term(ring, a, power)) >= from;) {
        fqf_poly_get_coefficient(ring, self->element, a, power);
        for (slong i = ring->field.k - 1; i >= 0; i--) {
            fqf_element_get_component(ring, number, self->element, i);
            fmpz_poly_set_coeff_fmpz(components, i, number);
        }
        if (ring->field.k > 1)
            fq_default_set_fmpz_poly(c, components, self->field);
        else
            fq_default_set_fmpz(c, number, self->field);
        fq_default_poly_set_coeff(r, power - from, c, self->field);
    }
    fmpz_clear(number);
    fmpz_poly_clear(components);
    fq_default_clear(c, self->field);
}

static void expand(const reference *self, fq_default_poly_t r, const fqf_factor_entry *entries,
                   slong count)
{
    fq_default_poly_t other;
    fq_default_poly_init(other, self->field);
    if (count == 1) {
        load(self, other, &entries->poly, 0, WORD_MAX);
        fq_default_poly_pow(r, other, (ulong)entries->multiplicity, self->field);
    } else {
        expand(self, r, entries, count / 2);
        expand(self, other, entries + count / 2, count - count / 2);
        fq_default_poly_mul(r, r, other, self->field);
    }
    fq_default_poly_clear(other, self->field);
}

static void reduce(const reference *self, fq_default_poly_t r, const fq_default_poly_t g)
{
    fq_default_poly_t quotient;
    fq_default_poly_init(quotient, self->field);
    fq_default_poly_divrem(quotient, r, r, g, self->field);
    fq_default_poly_clear(quotient, self->field);
}

/* r = r x^shift, modulo g if the shift is long. */
static void shift_up(const reference *self, fq_default_poly_t r, slong shift, slong block,
                     const fq_default_poly_t g)
{
    if (shift <= 2 * block) {
        fq_default_poly_shift_left(r, r, shift, self->field);
        return;
    }
    fq_default_poly_t power;
    fq_default_poly_init(power, self->field);
    fq_default_poly_one(power, self->field);
    shift_up(self, power, shift / 2, block, g);
    reduce(self, power, g);
    fq_default_poly_mul(power, power, power, self->field);
    fq_default_poly_shift_left(power, power, shift % 2, self->field);
    reduce(self, power, g);
    fq_default_poly_mul(r, r, power, self->field);
    fq_default_poly_clear(power, self->field);
}

/* Horner's rule over blocks of f, each of which starts at a term. */
bool fqf_reference_divides(const fqf_ring *ring, const fqf_factor_list *factors, const fqf_poly *f)
{
    if (factors->count == 0)
        return true;
    fq_default_ctx_struct *field = fqf_alloc(ring->heap, 1, sizeof *field);
    const reference self = {.ring = ring, .field = field, .element = fqf_elements_alloc(ring, 1)};
    fqf_reference_field(field, &ring->field);
    fq_default_poly_t product;
    fq_default_poly_t remainder;
    fq_default_poly_t part;
    fq_default_poly_init(product, self.field);
    fq_default_poly_init(remainder, self.field);
    fq_default_poly_init(part, self.field);
    expand(&self, product, factors->entries, factors->count);
    slong block = fqf_max(LEAST_BLOCK, fq_default_poly_length(product, self.field));
    for (slong end = f->length, from = 0; end > 0; end = from) {
        from = fqf_max(0, fqf_poly_previous_term(ring, f, end) + 1 - block);
        if (end < f->length)
            shift_up(&self, remainder, end - from, block, product);
        load(&self, part, f, from, end);
        fq_default_poly_add(remainder, remainder, part, self.field);
        reduce(&self, remainder, product);
    }
    bool exact = fq_default_poly_is_zero(remainder, self.field);
    fq_default_poly_clear(part, self.field);
    fq_default_poly_clear(remainder, self.field);
    fq_default_poly_clear(product, self.field);
    fq_default_ctx_clear(field);
    fqf_free(ring->heap, field);
    fqf_free(ring->heap, self.element);
    return exact;
}

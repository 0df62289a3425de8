/* Splitting by the kernel of v -> v^q - v. */
#include "factor/berlekamp.h"

/* Beyond this order, a power and a GCD for each halving cost less than a GCD for each element. */
enum { SMALL_FIELD = 32 };

/* The element whose components are the digits of index to the base p. */
static void numbered_element(fqf_ring *ring, fqf_word *r, ulong index)
{
    ulong p = fmpz_get_ui(ring->field.p);
    for (slong i = 0; i < ring->field.k; i++, index /= p) {
        fmpz_t digit = {(slong)(index % p)};
        fqf_element_set_component(ring, r, i, digit);
    }
}

static void split_by_every_value(fqf_ring *ring, fqf_bundle *parts, const fqf_poly *g,
                                 const fqf_poly *v)
{
    fqf_word *c = fqf_elements_alloc(ring, 1);
    fqf_poly rest = {0};
    fqf_poly part = {0};
    fqf_poly_set(ring, &rest, g);
    for (ulong index = 0; rest.length > 1 && fmpz_cmp_ui(ring->order, index) > 0; index++) {
        numbered_element(ring, c, index);
        fqf_poly_set_constant(ring, &part, c);
        fqf_poly_sub(ring, &part, v, &part);
        fqf_poly_gcd(ring, &part, &rest, &part);
        if (part.length > 1) {
            fqf_poly_divrem(ring, &rest, NULL, &rest, &part);
            fqf_bundle_take(ring, parts, &part);
        }
    }
    fqf_poly_clear(ring, &rest);
    fqf_poly_clear(ring, &part);
    fqf_free(ring->heap, c);
}

static void split_by_random_element(fqf_separation *separation, fqf_bundle *parts,
                                    const fqf_modulus *modulus, const fqf_bundle *kernel)
{
    fqf_ring *ring = separation->ring;
    fqf_word *c = fqf_elements_alloc(ring, 1);
    fqf_poly v = {0};
    const bool checks = ring->checks;
    for (slong failures = 0; parts->count < 2 && !ring->interrupted; failures++) {
        fqf_note_failed_draw(ring, failures);
        fqf_bundle_clear(ring, parts);
        v.length = 0;
        for (slong i = 0; i < kernel->count; i++) {
            fqf_element_random(ring, c, &separation->random);
            fqf_poly_add_scaled(ring, &v, kernel->polys + i, c, 0);
        }
        fqf_split_by_power(separation, parts, modulus, &v, 2);
    }
    ring->checks = checks;
    fqf_poly_clear(ring, &v);
    fqf_free(ring->heap, c);
}

/* Appends the elements that are not constant modulo the modulus. */
static void reduce_kernel(const fqf_modulus *modulus, fqf_bundle *reduced, const fqf_poly *kernel,
                          slong count)
{
    fqf_poly v = {0};
    for (slong i = 0; i < count; i++) {
        fqf_mod_reduce(modulus, &v, kernel + i);
        if (v.length > 1)
            fqf_bundle_add(modulus->ring, reduced, &v);
    }
    fqf_poly_clear(modulus->ring, &v);
}

/* With an empty kernel. */
static fqf_kernel_part *add_part(const fqf_ring *ring, fqf_kernel_parts *parts, const fqf_poly *g)
{
    parts->items =
        fqf_grow(ring->heap, parts->items, (size_t)parts->count + 1, sizeof *parts->items);
    fqf_kernel_part *part = parts->items + parts->count++;
    *part = (fqf_kernel_part){0};
    fqf_poly_set(ring, &part->poly, g);
    return part;
}

void fqf_kernel_parts_clear(const fqf_ring *ring, fqf_kernel_parts *parts)
{
    for (slong i = 0; i < parts->count; i++) {
        fqf_poly_clear(ring, &parts->items[i].poly);
        fqf_bundle_clear(ring, &parts->items[i].kernel);
    }
    fqf_free(ring->heap, parts->items);
    *parts = (fqf_kernel_parts){0};
}

static void split(fqf_separation *separation, fqf_kernel_parts *results, const fqf_poly *g,
                  const fqf_poly *kernel, slong count, fqf_kernel_options options, bool must)
{
    fqf_ring *ring = separation->ring;
    if (fqf_poly_degree(g) < 2 * separation->degree) {
        add_part(ring, results, g);
        return;
    }
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, ring, g);
    fqf_costs costs = fqf_costs_of(&modulus, 0);
    fqf_bundle own = {0};
    fqf_bundle parts = {0};
    reduce_kernel(&modulus, &own, kernel, count);
    double cost = costs.power_q + costs.gcd + (double)own.count * costs.mul;
    if (own.count == 0 || (!must && cost >= options.finish)) {
        add_part(ring, results, g)->kernel = own;
        own = (fqf_bundle){0};
    } else if (options.every_value && fmpz_cmp_ui(ring->order, SMALL_FIELD) <= 0) {
        split_by_every_value(ring, &parts, g, own.polys);
    } else {
        split_by_random_element(separation, &parts, &modulus, &own);
    }
    fqf_modulus_clear(&modulus);
    for (slong i = 0; i < parts.count && !ring->interrupted; i++)
        split(separation, results, parts.polys + i, own.polys, own.count, options, false);
    fqf_bundle_clear(ring, &own);
    fqf_bundle_clear(ring, &parts);
}

void fqf_split_by_kernel(fqf_separation *separation, fqf_kernel_parts *results, const fqf_poly *g,
                         const fqf_poly *kernel, slong count, fqf_kernel_options options)
{
    split(separation, results, g, kernel, count, options, true);
}

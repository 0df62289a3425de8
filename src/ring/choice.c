/* The choice of a back end for a field. */
#include "ring/backend.h"

static const fqf_backend *backend_for(const fqf_field *field)
{
    if (fmpz_equal_ui(field->p, 2))
        return field->k == 1 ? &fqf_binary_backend : &fqf_binary_extension_backend;
    return field->k == 1 ? &fqf_prime_backend : &fqf_extension_backend;
}

fqf_ring *fqf_ring_create(fqf_heap *heap, const fqf_field *field, const fqf_kernels *kernels)
{
    return fqf_ring_create_on(backend_for(field), heap, field, kernels);
}

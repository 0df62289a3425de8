/* Reading fqfactor's own JSON: polynomials, and results of `factor`. */
#include "io/json.h"

#include <string.h>

#include "io/read/json_text.h"
#include "io/read/value.h"
#include "ring/field_check.h"

bool fqf_json_detect(const char *text)
{
    text = fqf_json_root(text);
    return *text == '{' && *fqf_json_root(text + 1) == '"';
}

static fqf_status malformed(fqf_error *error, const char *name, const char *key, const char *form)
{
    return fqf_fail(error, FQF_BAD_INPUT, "%s: \"%s\" must be %s", name, key, form);
}

static fqf_status malformed_count(fqf_error *error, const char *name, const char *key)
{
    return malformed(error, name, key, "an integer from 0 to 2^28");
}

/* -1 unless the member is an integer from 0 to the limit of degrees. */
static slong count_in(const char *object, const char *key)
{
    return fqf_json_count(fqf_json_member(object, key), FQF_MAX_DEGREE);
}

static bool read_number(fmpz_t value, const char *item)
{
    return fqf_json_decimal(value, item, FQF_MAX_CHARACTERISTIC_BITS);
}

static fqf_status read_field(fqf_field_source *source, const char *field, fqf_error *error)
{
    const char *name = source->parser.name;
    fqf_stated *stated = &source->parser.stated;
    stated->has_p = read_number(stated->p, fqf_json_member(field, "p"));
    stated->k = count_in(field, "k");
    if (!stated->has_p || stated->k < 1)
        return malformed(error, name, "field", "an object with a decimal string p and a degree k");
    const char *modulus = fqf_json_member(field, "modulus");
    if (stated->k == 1 && (!modulus || strncmp(modulus, "null", 4) == 0))
        return FQF_OK;
    bool sound = fqf_json_length(modulus) == stated->k + 1;
    if (sound) {
        source->modulus_degree = stated->k;
        source->modulus = _fmpz_vec_init(stated->k + 1);
    }
    const char *item = fqf_json_first(modulus);
    for (slong i = 0; sound && item; i++, item = fqf_json_next(item))
        sound = read_number(source->modulus + i, item);
    return sound ? FQF_OK : malformed(error, name, "modulus", "a list of k + 1 decimal strings");
}

fqf_status fqf_json_field(fqf_field_source *source, fqf_error *error)
{
    const fqf_parser *parser = &source->parser;
    fqf_status status = fqf_json_check(parser->text, parser->name, error);
    if (status != FQF_OK)
        return status;
    const char *root = fqf_json_root(parser->text);
    if (count_in(root, "format") != 1)
        return fqf_fail(error, FQF_BAD_INPUT, "%s: this version reads only JSON with \"format\": 1",
                        parser->name);
    return read_field(source, fqf_json_member(root, "field"), error);
}

static bool read_element(const fqf_ring *ring, fqf_word *element, const char *value)
{
    slong k = ring->field.k;
    const char *item = k == 1 ? value : fqf_json_first(value);
    bool sound = true;
    fmpz_t number;
    fmpz_init(number);
    for (slong i = 0; sound && i < k; i++) {
        sound = read_number(number, item) && fmpz_cmp(number, ring->field.p) < 0;
        fqf_element_set_component(ring, element, i, number);
        item = k == 1 ? NULL : fqf_json_next(item);
    }
    fmpz_clear(number);
    return sound && !item;
}

static fqf_status read_coefficients(fqf_ring *ring, fqf_poly *poly, const char *object,
                                    const char *name, fqf_error *error)
{
    const char *list = fqf_json_member(object, "coefficients");
    slong length = fqf_json_length(list);
    bool sound = length >= 0 && length <= FQF_MAX_DEGREE + 1;
    fqf_word *element = fqf_elements_alloc(ring, 1);
    fqf_value value = {0};
    const char *item = fqf_json_first(list);
    for (slong i = 0; sound && item; i++, item = fqf_json_next(item)) {
        sound = read_element(ring, element, item);
        if (sound && i == 0)
            fqf_poly_reserve(ring, &value.dense, length);
        fqf_value_put(ring, &value, i, element);
    }
    fqf_value_release(ring, poly, &value);
    fqf_free(ring->heap, element);
    if (!sound)
        return malformed(error, name, "coefficients",
                         "a list of decimal strings in [0, p), or of lists of k of them");
    return FQF_OK;
}

slong fqf_json_poly_length(const char *text)
{
    slong length = fqf_json_length(fqf_json_member(fqf_json_root(text), "coefficients"));
    return length > 0 && length <= FQF_MAX_DEGREE + 1 ? length : 0;
}

fqf_status fqf_json_poly(fqf_ring *ring, fqf_poly *poly, const char *text, const char *name,
                         fqf_error *error)
{
    const char *root = fqf_json_root(text);
    fqf_status status = read_coefficients(ring, poly, root, name, error);
    if (status == FQF_OK && fqf_json_member(root, "degree") &&
        count_in(root, "degree") != fqf_poly_degree(poly))
        return fqf_fail(error, FQF_BAD_INPUT,
                        "%s: the coefficients give degree %ld, which is not the stated \"degree\"",
                        name, fqf_poly_degree(poly));
    return status;
}

static fqf_status read_factor(fqf_ring *ring, fqf_factor_list *factors, const char *item,
                              const char *name, fqf_error *error)
{
    slong degree = count_in(item, "degree");
    slong multiplicity = count_in(item, "multiplicity");
    if (degree < 0 || multiplicity < 0)
        return malformed_count(error, name, degree < 0 ? "degree" : "multiplicity");
    fqf_poly poly = {0};
    fqf_status status = read_coefficients(ring, &poly, item, name, error);
    if (status == FQF_OK && degree != fqf_poly_degree(&poly))
        status = fqf_fail(error, FQF_WRONG_RESULT, "factor %ld has degree %ld, not the stated %ld",
                          factors->count + 1, fqf_poly_degree(&poly), degree);
    fqf_factors_take(ring, factors, &poly, degree, multiplicity);
    return status;
}

fqf_status fqf_json_read_claim(fqf_ring *ring, fqf_job_result *claim, const char *text,
                               slong degree, const char *name, fqf_error *error)
{
    const char *root = fqf_json_root(text);
    const char *factors = fqf_json_member(root, "factors");
    const char *cofactor = fqf_json_member(root, "cofactor");
    const char *max_degree = fqf_json_member(root, "max_degree");
    if (!factors || *factors != '[')
        return malformed(error, name, "factors", "a list, as `factor --format json` writes it");
    claim->cofactor_degree = cofactor ? count_in(cofactor, "degree") : 0;
    if (claim->cofactor_degree < 0 || count_in(root, "degree") < 0)
        return malformed_count(error, name, "degree");
    claim->searched_degree = max_degree ? fqf_json_count(max_degree, FQF_MAX_DEGREE) : 0;
    if (claim->searched_degree < 0)
        return malformed_count(error, name, "max_degree");
    fqf_word *unit = fqf_elements_alloc(ring, 1);
    bool sound = read_element(ring, unit, fqf_json_member(root, "unit"));
    fqf_poly_set_constant(ring, &claim->unit, unit);
    fqf_free(ring->heap, unit);
    fqf_status status = sound ? FQF_OK : malformed(error, name, "unit", "an element of the field");
    for (const char *item = fqf_json_first(factors); status == FQF_OK && item;
         item = fqf_json_next(item))
        status = read_factor(ring, &claim->factors, item, name, error);
    if (status == FQF_OK && count_in(root, "degree") != degree)
        return fqf_fail(error, FQF_WRONG_RESULT,
                        "the result is about a polynomial of degree %ld, but the input has degree "
                        "%ld",
                        count_in(root, "degree"), degree);
    return status;
}

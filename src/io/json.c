/* Reading fqfactor's own JSON: polynomials, and results of `factor`. */
#include "io/json.h"

#include <string.h>

#include "ring/field_check.h"

bool fqf_json_detect(const char *text)
{
    text += strspn(text, " \t\r\n");
    return *text == '{' && text[1 + strspn(text + 1, " \t\r\n")] == '"';
}

fqf_status fqf_json_parse(json_t **root, const char *text, const char *name, fqf_error *error)
{
    json_error_t cause = {0};
    *root = json_loads(text, JSON_REJECT_DUPLICATES, &cause);
    if (!*root && (!cause.text[0] || json_error_code(&cause) == json_error_out_of_memory))
        return fqf_fail(error, FQF_NO_RESOURCE, "not enough memory to read %s", name);
    if (!*root)
        return fqf_fail(error, FQF_BAD_INPUT, "%s, line %d, column %d: not JSON: %s", name,
                        cause.line, cause.column, cause.text);
    if (json_integer_value(json_object_get(*root, "format")) != 1)
        return fqf_fail(error, FQF_BAD_INPUT, "%s: this version reads only JSON with \"format\": 1",
                        name);
    return FQF_OK;
}

static fqf_status malformed(fqf_error *error, const char *name, const char *key, const char *form)
{
    return fqf_fail(error, FQF_BAD_INPUT, "%s: \"%s\" must be %s", name, key, form);
}

/* -1 unless the member is an integer from 0 to the limit of degrees. */
static slong count_in(const json_t *object, const char *key)
{
    const json_t *member = json_object_get(object, key);
    json_int_t value = json_integer_value(member);
    return json_is_integer(member) && value >= 0 && value <= FQF_MAX_DEGREE ? (slong)value : -1;
}

static bool read_number(fmpz_t value, const json_t *item)
{
    const char *digits = json_string_value(item);
    size_t length = json_string_length(item);
    if (length == 0 || length > FQF_MAX_CHARACTERISTIC_BITS ||
        strspn(digits, "0123456789") != length)
        return false;
    fqf_token_number(value, (fqf_token){.start = digits, .end = digits + length});
    return true;
}

fqf_status fqf_json_field(fqf_field_source *source, const json_t *root, fqf_error *error)
{
    const char *name = source->parser.name;
    fqf_stated *stated = &source->parser.stated;
    const json_t *field = json_object_get(root, "field");
    stated->has_p = read_number(stated->p, json_object_get(field, "p"));
    stated->k = count_in(field, "k");
    if (!stated->has_p || stated->k < 1)
        return malformed(error, name, "field", "an object with a decimal string p and a degree k");
    const json_t *modulus = json_object_get(field, "modulus");
    if (stated->k == 1 && (!modulus || json_is_null(modulus)))
        return FQF_OK;
    bool sound = json_array_size(modulus) == (size_t)stated->k + 1;
    if (sound) {
        source->modulus_degree = stated->k;
        source->modulus = _fmpz_vec_init(stated->k + 1);
    }
    for (slong i = 0; sound && i <= stated->k; i++)
        sound = read_number(source->modulus + i, json_array_get(modulus, (size_t)i));
    return sound ? FQF_OK : malformed(error, name, "modulus", "a list of k + 1 decimal strings");
}

static bool read_element(const fqf_ring *ring, fqf_word *element, const json_t *item)
{
    slong k = ring->field.k;
    bool sound = k == 1 || json_array_size(item) == (size_t)k;
    fmpz_t value;
    fmpz_init(value);
    for (slong i = 0; sound && i < k; i++) {
        sound = read_number(value, k == 1 ? item : json_array_get(item, (size_t)i)) &&
                fmpz_cmp(value, ring->field.p) < 0;
        fqf_element_set_component(ring, element, i, value);
    }
    fmpz_clear(value);
    return sound;
}

fqf_status fqf_json_poly(fqf_ring *ring, fqf_poly *poly, const json_t *object, const char *name,
                         fqf_error *error)
{
    const json_t *list = json_object_get(object, "coefficients");
    size_t length = json_array_size(list);
    bool sound = json_is_array(list) && length <= FQF_MAX_DEGREE + 1;
    fqf_word *element = fqf_elements_alloc(ring, 1);
    for (size_t i = length; sound && i-- > 0;) {
        sound = read_element(ring, element, json_array_get(list, i));
        fqf_poly_set_coefficient(ring, poly, (slong)i, element);
    }
    fqf_free(ring->heap, element);
    if (!sound)
        return malformed(error, name, "coefficients",
                         "a list of decimal strings in [0, p), or of lists of k of them");
    return FQF_OK;
}

static fqf_status read_factor(fqf_ring *ring, fqf_factor_list *factors, const json_t *item,
                              const char *name, fqf_error *error)
{
    slong degree = count_in(item, "degree");
    slong multiplicity = count_in(item, "multiplicity");
    if (degree < 0 || multiplicity < 0)
        return malformed(error, name, degree < 0 ? "degree" : "multiplicity",
                         "an integer from 0 to 2^28");
    fqf_poly poly = {0};
    fqf_status status = fqf_json_poly(ring, &poly, item, name, error);
    if (status == FQF_OK && degree != fqf_poly_degree(&poly))
        status = fqf_fail(error, FQF_WRONG_RESULT, "factor %ld has degree %ld, not the stated %ld",
                          factors->count + 1, fqf_poly_degree(&poly), degree);
    fqf_factors_take(ring, factors, &poly, degree, multiplicity);
    return status;
}

fqf_status fqf_json_claim(fqf_ring *ring, fqf_job_result *claim, const json_t *root, slong degree,
                          const char *name, fqf_error *error)
{
    const json_t *factors = json_object_get(root, "factors");
    const json_t *cofactor = json_object_get(root, "cofactor");
    if (!json_is_array(factors))
        return malformed(error, name, "factors", "a list, as `factor --format json` writes it");
    claim->cofactor_degree = cofactor ? count_in(cofactor, "degree") : 0;
    if (claim->cofactor_degree < 0 || count_in(root, "degree") < 0)
        return malformed(error, name, "degree", "an integer from 0 to 2^28");
    fqf_word *unit = fqf_elements_alloc(ring, 1);
    bool sound = read_element(ring, unit, json_object_get(root, "unit"));
    fqf_poly_set_constant(ring, &claim->unit, unit);
    fqf_free(ring->heap, unit);
    fqf_status status = sound ? FQF_OK : malformed(error, name, "unit", "an element of the field");
    for (size_t i = 0; status == FQF_OK && i < json_array_size(factors); i++)
        status = read_factor(ring, &claim->factors, json_array_get(factors, i), name, error);
    if (status == FQF_OK && count_in(root, "degree") != degree)
        return fqf_fail(error, FQF_WRONG_RESULT,
                        "the result is about a polynomial of degree %ld, but the input has degree "
                        "%ld",
                        count_in(root, "degree"), degree);
    return status;
}

/* What is printed reads back as the same polynomial, over every kind of field; and expressions have
 * the values that FLINT gives them. */
#include <stdlib.h>
#include <string.h>

#include "io/write.h"
#include "support/context.h"
#include "support/oracle.h"

typedef struct {
    char *text;
    size_t size;
} printed;

static void check_reads_as(test_context *t, const char *text, const fqf_poly *expected)
{
    const fqf_field *field = &t->ring->field;
    fqf_read_request request = {.text = text, .name = "printed", .variable = "x"};
    fqf_input input = {0};
    fqf_error error;
    if (fqf_read(t->ring->heap, t->ring->kernels, &request, &input, &error) != FQF_OK)
        fail_msg("%s: %s", t->label, error.message);
    test_check(t, fmpz_equal(input.ring->order, t->ring->order));
    test_check(t, field->k == 1 ||
                      _fmpz_vec_equal(input.ring->field.modulus, field->modulus, field->k + 1));
    test_check_equal(t, &input.poly, expected);
    fqf_input_clear(&input);
}

static char *print(test_context *t, fqf_output_format format, const fqf_poly *poly)
{
    printed out = {0};
    FILE *file = open_memstream(&out.text, &out.size);
    fqf_write_poly(
        file, format,
        &(fqf_input){.ring = t->ring, .poly = *poly, .variable = {"x"}, .generator = {"a"}});
    fclose(file);
    return out.text;
}

/* Dense, or with most coefficients 0, 1 or -1, which are printed in ways of their own. */
static void sample(test_context *t, fqf_poly *poly)
{
    fqf_word *c = test_elements(t, 1);
    fqf_poly_random(t->ring, poly, test_between(t, 1, 12), &t->random);
    for (slong i = test_between(t, 0, 1) * poly->length; i > 0; i--) {
        fqf_element_set_ui(t->ring, c, (ulong)test_between(t, 0, 1));
        if (test_between(t, 0, 1))
            fqf_element_neg(t->ring, c, c);
        fqf_poly_set_coefficient(t->ring, poly, test_between(t, 0, 70), c);
    }
    if (poly->length == 0)
        fqf_poly_set_monomial(t->ring, poly, 0);
}

static void printed_polynomials_read_back(test_context *t)
{
    const fqf_output_format formats[] = {FQF_OUTPUT_TEXT, FQF_OUTPUT_JSON, FQF_OUTPUT_NTL,
                                         FQF_OUTPUT_FLINT};
    fqf_poly *poly = test_polys(t, 1);
    for (slong round = test_scaled(2); round > 0; round--) {
        for (size_t i = 0; i < TEST_COUNT(formats); i++) {
            sample(t, poly);
            char *text = print(t, formats[i], poly);
            check_reads_as(t, text, poly);
            free(text);
        }
    }
}

/* Every count of factors takes its own path through the evaluator's balanced product. */
static void products_and_powers_agree_with_flint(test_context *t)
{
    fqf_poly *factor = test_polys(t, 2);
    fqf_poly *product = factor + 1;
    fqf_poly_set_monomial(t->ring, product, 0);
    printed out = {0};
    FILE *file = open_memstream(&out.text, &out.size);
    fqf_write_poly(
        file, FQF_OUTPUT_TEXT,
        &(fqf_input){.ring = t->ring, .poly = *product, .variable = {"x"}, .generator = {"a"}});
    for (slong count = test_between(t, 1, 9); count > 0; count--) {
        fqf_poly_random(t->ring, factor, test_between(t, 1, 3), &t->random);
        char *text = print(t, FQF_OUTPUT_TEXT, factor);
        const char *line = text + strlen(text) - 1;
        while (line[-1] != '\n')
            line--;
        slong exponent = test_between(t, 0, 3);
        fprintf(file, "*(%s)^%ld", line, exponent);
        free(text);
        for (; exponent > 0; exponent--)
            oracle_mul(t, product, product, factor);
    }
    fclose(file);
    check_reads_as(t, out.text, product);
    free(out.text);
}

static void write_expression(test_context *t, FILE *file, fqf_poly *value, int depth);

/* Of low or of high degree, so that sums and products pass between the dense and sparse forms. */
static void write_term(test_context *t, FILE *file, fqf_poly *value)
{
    slong power = test_between(t, 0, 1) ? test_between(t, 0, 2)
                                        : test_between(t, 0, t->ring->bit_packed ? 9000 : 90);
    slong coefficient = test_between(t, 0, 9);
    fqf_word *element = test_elements(t, 1);
    fqf_element_set_ui(t->ring, element, (ulong)coefficient);
    value->length = 0;
    fqf_poly_set_coefficient(t->ring, value, power, element);
    fprintf(file, "%ld*x^%ld", coefficient, power);
}

/* Now and then a factor comes again as a divisor. */
static void write_product(test_context *t, FILE *file, fqf_poly *value, int depth)
{
    fqf_poly *factor = test_polys(t, 1);
    fqf_poly_set_monomial(t->ring, value, 0);
    fputc('1', file);
    for (slong count = test_between(t, 1, 4); count > 0; count--) {
        printed out = {0};
        FILE *part = open_memstream(&out.text, &out.size);
        write_expression(t, part, factor, depth);
        fclose(part);
        fprintf(file, "*(%s)", out.text);
        if (factor->length > 0 && test_between(t, 0, 1))
            fprintf(file, "/(%s)", out.text);
        else
            oracle_mul(t, value, value, factor);
        free(out.text);
    }
}

static void write_expression(test_context *t, FILE *file, fqf_poly *value, int depth)
{
    slong kind = depth > 0 ? test_between(t, 0, 3) : -1;
    if (kind < 0) {
        write_term(t, file, value);
    } else if (kind == 0) {
        write_product(t, file, value, depth - 1);
    } else if (kind == 1) {
        fputc('(', file);
        write_expression(t, file, value, depth - 1);
        fputs(")^2", file);
        oracle_mul(t, value, value, value);
    } else {
        fqf_poly *term = test_polys(t, 1);
        value->length = 0;
        for (slong count = test_between(t, 1, 4); count > 0; count--) {
            fputs(kind == 2 ? "+(" : "-(", file);
            write_expression(t, file, term, depth - 1);
            fputc(')', file);
            (kind == 2 ? fqf_poly_add : fqf_poly_sub)(t->ring, value, value, term);
        }
    }
}

static void nested_expressions_agree_with_flint(test_context *t)
{
    fqf_poly *value = test_polys(t, 1);
    for (slong round = test_scaled(12); round > 0; round--) {
        printed out = {0};
        FILE *file = open_memstream(&out.text, &out.size);
        fqf_write_poly(file, FQF_OUTPUT_TEXT,
                       &(fqf_input){.ring = t->ring, .variable = {"x"}, .generator = {"a"}});
        fputc('+', file);
        write_expression(t, file, value, (int)test_between(t, 1, 3));
        fclose(file);
        check_reads_as(t, out.text, value);
        free(out.text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ON_USUAL_FIELDS(printed_polynomials_read_back),
                                       TEST_ON_USUAL_FIELDS(products_and_powers_agree_with_flint),
                                       TEST_ON_USUAL_FIELDS(nested_expressions_agree_with_flint)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

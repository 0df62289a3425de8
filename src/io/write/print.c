/* The pieces of the output formats: elements and polynomials, as expressions and as lists. */
#include "io/write/print.h"

static void print_word(FILE *file, ulong word)
{
    char digits[20];
    char *first = digits + sizeof digits;
    do
        *--first = (char)('0' + word % 10);
    while (word /= 10);
    fwrite_unlocked(first, 1, (size_t)(digits + sizeof digits - first), file);
}

void fqf_print_number(const fqf_printer *printer, const fmpz_t number)
{
    if (fmpz_abs_fits_ui(number))
        print_word(printer->file, fmpz_get_ui(number));
    else
        fmpz_fprint(printer->file, number);
}

void fqf_print_field(const fqf_printer *printer)
{
    fputs("GF(", printer->file);
    fqf_print_number(printer, printer->ring->field.p);
    if (printer->ring->field.k > 1)
        fprintf(printer->file, "^%ld", printer->ring->field.k);
    fputc(')', printer->file);
}

void fqf_print_load(fqf_printer *printer, const fqf_poly *poly, slong power)
{
    fqf_poly_get_coefficient(printer->ring, printer->element, poly, power);
}

void fqf_print_load_root(fqf_printer *printer, const fqf_poly *linear_factor)
{
    fqf_print_load(printer, linear_factor, 0);
    fqf_element_neg(printer->ring, printer->element, printer->element);
}

/* The part of a term after its coefficient. */
static void print_power(FILE *file, bool has_coefficient, const fqf_name *name, slong power)
{
    if (power > 0 && has_coefficient)
        fputc_unlocked('*', file);
    if (power > 0)
        fputs_unlocked(name->text, file);
    if (power > 1) {
        fputc_unlocked('^', file);
        print_word(file, (ulong)power);
    }
}

static void print_generator_term(const fqf_printer *printer, const fmpz_t number, slong power,
                                 bool first)
{
    bool shown = power == 0 || !fmpz_is_one(number);
    if (!first)
        fputs_unlocked(" + ", printer->file);
    if (shown)
        fqf_print_number(printer, number);
    print_power(printer->file, shown, &printer->input->generator, power);
}

static bool load_component(fqf_printer *printer, slong i)
{
    fqf_element_get_component(printer->ring, printer->number, printer->element, i);
    return !fmpz_is_zero(printer->number);
}

void fqf_print_element(fqf_printer *printer, bool bracket_sum)
{
    slong k = printer->ring->field.k;
    slong terms = 0;
    for (slong i = 0; bracket_sum && k > 1 && i < k && terms < 2; i++)
        terms += load_component(printer, i);
    if (terms > 1)
        fputc_unlocked('(', printer->file);
    bool first = true;
    for (slong i = k - 1; i >= 0; i--) {
        if (load_component(printer, i) || (i == 0 && first)) {
            print_generator_term(printer, printer->number, i, first);
            first = false;
        }
    }
    if (terms > 1)
        fputc_unlocked(')', printer->file);
}

void fqf_print_poly(fqf_printer *printer, const fqf_poly *poly)
{
    if (poly->length == 0)
        fputc('0', printer->file);
    for (slong i = poly->length - 1; i >= 0; i = fqf_poly_previous_term(printer->ring, poly, i)) {
        if (i < poly->length - 1)
            fputs_unlocked(" + ", printer->file);
        fqf_print_load(printer, poly, i);
        bool shown = i == 0 || !fqf_element_is_one(printer->ring, printer->element);
        if (shown)
            fqf_print_element(printer, true);
        print_power(printer->file, shown, &printer->input->variable, i);
    }
}

void fqf_print_modulus(fqf_printer *printer)
{
    const fqf_field *field = &printer->ring->field;
    for (slong i = field->k; i >= 0; i--)
        if (!fmpz_is_zero(field->modulus + i))
            print_generator_term(printer, field->modulus + i, i, i == field->k);
}

static void list_number(const fqf_printer *printer, const fmpz_t number, slong index,
                        const fqf_list_style *style)
{
    if (index > 0)
        fputs_unlocked(style->separator, printer->file);
    fputs_unlocked(style->quote, printer->file);
    fqf_print_number(printer, number);
    fputs_unlocked(style->quote, printer->file);
}

void fqf_list_element(fqf_printer *printer, const fqf_list_style *style)
{
    slong k = printer->ring->field.k;
    if (k > 1)
        fputs_unlocked(style->open, printer->file);
    for (slong i = 0; i < k; i++) {
        load_component(printer, i);
        list_number(printer, printer->number, i, style);
    }
    if (k > 1)
        fputs_unlocked(style->close, printer->file);
}

void fqf_list_poly(fqf_printer *printer, const fqf_poly *poly, const fqf_list_style *style)
{
    fputs(style->open, printer->file);
    for (slong i = 0; i < poly->length; i++) {
        if (i > 0)
            fputs_unlocked(style->separator, printer->file);
        fqf_print_load(printer, poly, i);
        fqf_list_element(printer, style);
    }
    fputs(style->close, printer->file);
}

void fqf_list_modulus(fqf_printer *printer, const fqf_list_style *style)
{
    fputs(style->open, printer->file);
    for (slong i = 0; i <= printer->ring->field.k; i++)
        list_number(printer, printer->ring->field.modulus + i, i, style);
    fputs(style->close, printer->file);
}

/* What NTL's operator>> and FLINT's fread functions take in. */
#include "io/write/print.h"

static const fqf_list_style ntl = {"[", " ", "]", ""};
static const fqf_list_style bare = {"", " ", "", ""};

static void print_ntl(fqf_printer *printer)
{
    FILE *file = printer->file;
    fqf_print_number(printer, printer->ring->field.p);
    fputc('\n', file);
    if (printer->ring->field.k > 1) {
        fqf_list_modulus(printer, &ntl);
        fputc('\n', file);
    }
    if (!printer->result) {
        fqf_list_poly(printer, &printer->input->poly, &ntl);
        fputc('\n', file);
        return;
    }
    fqf_print_load(printer, &printer->result->unit, 0);
    fqf_list_element(printer, &ntl);
    fputs("\n[", file);
    const fqf_factor_list *factors = &printer->result->factors;
    for (slong i = 0; i < factors->count; i++) {
        fputs(i > 0 ? "\n[" : "[", file);
        fqf_list_poly(printer, &factors->entries[i].poly, &ntl);
        fprintf(file, " %ld]", factors->entries[i].multiplicity);
    }
    fputs("]\n", file);
}

static void print_flint_header(const fqf_printer *printer, slong length)
{
    fprintf(printer->file, "%ld ", length);
    fqf_print_number(printer, printer->ring->field.p);
    fputs(length > 0 ? "  " : "", printer->file);
}

/* Over an extension, each coefficient is itself a polynomial modulo p. */
static void print_flint_poly(fqf_printer *printer, const fqf_poly *poly)
{
    if (printer->ring->field.k == 1) {
        print_flint_header(printer, poly->length);
        fqf_list_poly(printer, poly, &bare);
        return;
    }
    fprintf(printer->file, "%ld ", poly->length);
    for (slong i = 0; i < poly->length; i++) {
        fqf_print_load(printer, poly, i);
        slong length = printer->ring->field.k;
        for (; length > 0; length--) {
            fqf_element_get_component(printer->ring, printer->number, printer->element, length - 1);
            if (!fmpz_is_zero(printer->number))
                break;
        }
        fputc(' ', printer->file);
        print_flint_header(printer, length);
        for (slong j = 0; j < length; j++) {
            fputs(j > 0 ? " " : "", printer->file);
            fqf_element_get_component(printer->ring, printer->number, printer->element, j);
            fqf_print_number(printer, printer->number);
        }
    }
}

static void print_flint(fqf_printer *printer)
{
    FILE *file = printer->file;
    if (printer->ring->field.k > 1) {
        print_flint_header(printer, printer->ring->field.k + 1);
        fqf_list_modulus(printer, &bare);
        fputc('\n', file);
    }
    print_flint_poly(printer, printer->result ? &printer->result->unit : &printer->input->poly);
    fputc('\n', file);
    if (!printer->result)
        return;
    const fqf_factor_list *factors = &printer->result->factors;
    fprintf(file, "%ld\n", factors->count);
    for (slong i = 0; i < factors->count; i++) {
        print_flint_poly(printer, &factors->entries[i].poly);
        fprintf(file, "\n%ld\n", factors->entries[i].multiplicity);
    }
}

void fqf_print_library(fqf_printer *printer)
{
    if (printer->format == FQF_OUTPUT_NTL)
        print_ntl(printer);
    else
        print_flint(printer);
}

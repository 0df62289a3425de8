/* JSON, format 1. It is streamed, as a tree of a million strings would dwarf the polynomial; every
 * string is of digits, so nothing needs escaping. */
#include "io/write/print.h"

static const fqf_list_style style = {"[", ", ", "]", "\""};

static void print_entry(fqf_printer *printer, const fqf_factor_entry *entry)
{
    FILE *file = printer->file;
    slong degree = fqf_poly_degree(&entry->poly);
    if (printer->options->command == FQF_COMMAND_DEGREES) {
        fprintf(file, "{\"degree\": %ld, \"multiplicity\": %ld, \"count\": %ld", entry->degree,
                entry->multiplicity, degree / entry->degree);
    } else if (printer->options->command == FQF_COMMAND_ROOTS) {
        fputs("{\"value\": ", file);
        fqf_print_load_root(printer, &entry->poly);
        fqf_list_element(printer, &style);
        fprintf(file, ", \"multiplicity\": %ld", entry->multiplicity);
    } else {
        fprintf(file, "{\"degree\": %ld, \"multiplicity\": %ld, \"coefficients\": ", degree,
                entry->multiplicity);
        fqf_list_poly(printer, &entry->poly, &style);
    }
    fputc('}', file);
}

static void print_entries(fqf_printer *printer)
{
    FILE *file = printer->file;
    const fqf_job_result *result = printer->result;
    if (printer->options->command == FQF_COMMAND_DEGREES) {
        fputs("\"degrees\": [", file);
    } else if (printer->options->command == FQF_COMMAND_ROOTS) {
        fputs("\"roots\": [", file);
    } else {
        fputs("\"unit\": ", file);
        fqf_print_load(printer, &result->unit, 0);
        fqf_list_element(printer, &style);
        fputs(", \"factors\": [", file);
    }
    for (slong i = 0; i < result->factors.count; i++) {
        fputs(i > 0 ? ", " : "", file);
        print_entry(printer, result->factors.entries + i);
    }
    fputc(']', file);
    if (printer->options->max_degree)
        fprintf(file, ", \"max_degree\": %ld, \"cofactor\": {\"degree\": %ld}",
                printer->options->max_degree, result->cofactor_degree);
}

void fqf_print_json(fqf_printer *printer)
{
    FILE *file = printer->file;
    const fqf_field *field = &printer->ring->field;
    fputs("{\"format\": 1, \"field\": {\"p\": \"", file);
    fqf_print_number(printer, field->p);
    fprintf(file, "\", \"k\": %ld, \"modulus\": ", field->k);
    if (field->k > 1)
        fqf_list_modulus(printer, &style);
    else
        fputs("null", file);
    fprintf(file, "}, \"degree\": %ld, ", fqf_poly_degree(&printer->input->poly));
    if (!printer->result) {
        fputs("\"coefficients\": ", file);
        fqf_list_poly(printer, &printer->input->poly, &style);
    } else if (printer->options->command == FQF_COMMAND_VERIFY) {
        fputs("\"correct\": true", file);
        if (printer->result->cofactor_degree > 0)
            fprintf(file, ", \"cofactor_degree\": %ld, \"max_degree\": %ld",
                    printer->result->cofactor_degree, printer->result->searched_degree);
    } else if (printer->options->command == FQF_COMMAND_IRREDUCIBLE) {
        fprintf(file, "\"irreducible\": %s", printer->result->irreducible ? "true" : "false");
    } else {
        print_entries(printer);
    }
    fputs("}\n", file);
}

/* The values of options. */
#include "cli/values.h"

#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void refuse(fqf_argument *argument, const char *wanted)
{
    argument->status = fqf_fail(argument->error, FQF_BAD_INPUT, "%s takes %s, not '%.100s'",
                                argument->option, wanted, argument->text);
}

uint64_t fqf_argument_count(fqf_argument *argument, uint64_t least, uint64_t most)
{
    const char *text = argument->text;
    errno = 0;
    uint64_t value = strtoull(text, NULL, 10);
    if (*text && !text[strspn(text, "0123456789")] && !errno && value >= least && value <= most)
        return value;
    char wanted[80];
    snprintf(wanted, sizeof wanted, "an integer from %" PRIu64 " to %" PRIu64, least, most);
    refuse(argument, wanted);
    return least;
}

/* 0 unless the text starts with a plain decimal number. */
static double decimal(const char *text, const char **rest)
{
    char *end = NULL;
    double value = strtod(text, &end);
    *rest = end;
    return end == text + strspn(text, "0123456789.") ? value : 0;
}

size_t fqf_argument_size(fqf_argument *argument)
{
    const char *unit = NULL;
    double bytes = decimal(argument->text, &unit);
    const char *prefixes = "kmgt";
    const char *prefix = *unit ? strchr(prefixes, *unit | 32) : NULL;
    if (prefix) {
        bytes *= (double)(UINT64_C(1024) << (10 * (prefix - prefixes)));
        unit += 1 + (strcasecmp(unit + 1, "iB") == 0);
    }
    if (bytes >= 1 && bytes < 0x1p62 && (!*unit || strcasecmp(unit, "B") == 0))
        return (size_t)bytes;
    refuse(argument, "a size such as 512M or 8G");
    return 0;
}

double fqf_argument_amount(fqf_argument *argument, const char *unit)
{
    const char *rest = NULL;
    double amount = decimal(argument->text, &rest);
    char wanted[64];
    snprintf(wanted, sizeof wanted, "a positive number of %s", unit);
    if (amount <= 0 || amount > 1e12 || *rest)
        refuse(argument, wanted);
    return amount;
}

int fqf_word_index(const char *word, const char *const *words)
{
    for (int i = 0; words[i]; i++)
        if (strcmp(word, words[i]) == 0)
            return i;
    return -1;
}

int fqf_argument_choice(fqf_argument *argument, const char *const *words)
{
    int index = fqf_word_index(argument->text, words);
    if (index >= 0)
        return index;
    char wanted[256] = "";
    for (int i = 0; words[i]; i++) {
        size_t used = strlen(wanted);
        snprintf(wanted + used, sizeof wanted - used, "%s%s",
                 i == 0         ? ""
                 : words[i + 1] ? ", "
                                : " or ",
                 words[i]);
    }
    refuse(argument, wanted);
    return 0;
}

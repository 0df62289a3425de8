/* Reading the small text files of /proc and /sys. */
#include "job/system_file.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

FILE *fqf_system_open(const char *folder, const char *name)
{
    char path[PATH_MAX];
    int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length < (int)sizeof path ? fopen(path, "re") : NULL;
}

bool fqf_system_line(char rest[FQF_SYSTEM_LINE], const char *folder, const char *name,
                     const char *key)
{
    FILE *file = fqf_system_open(folder, name);
    if (!file)
        return false;
    size_t length = strlen(key);
    bool found = false;
    while (!found && fgets(rest, FQF_SYSTEM_LINE, file))
        found = strncmp(rest, key, length) == 0;
    (void)fclose(file);
    if (found)
        memmove(rest, rest + length, strlen(rest + length) + 1);
    return found;
}

uint64_t fqf_system_number(const char *folder, const char *name, const char *key)
{
    char rest[FQF_SYSTEM_LINE];
    long long number = fqf_system_line(rest, folder, name, key) ? strtoll(rest, NULL, 10) : 0;
    return number > 0 ? (uint64_t)number : 0;
}

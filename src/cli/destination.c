/* Writing a file whole or not at all: a temporary file beside it, fsync, rename. */
#include "cli/destination.h"

#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    FILE *file;
    char target[PATH_MAX];
    char temporary[PATH_MAX + 16]; /* empty where the file is written in place */
    void (*print)(FILE *file, const void *context);
    const void *context;
} destination;

static bool is_standard_output(const char *path)
{
    return !path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

/* Devices and pipes cannot be replaced, and neither can what a name such as /dev/stderr leads to.
 */
static bool is_stream(const char *path)
{
    struct stat about;
    return stat(path, &about) == 0 && !S_ISDIR(about.st_mode) &&
           (!S_ISREG(about.st_mode) || strcmp(path, "/dev/stderr") == 0 ||
            strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0);
}

static fqf_status unwritable(const char *path, fqf_error *error)
{
    return fqf_fail(error, FQF_NO_RESOURCE, "cannot write %s: %s",
                    is_standard_output(path) ? "to standard output" : path, strerror(errno));
}

/* A link is followed and an old file's permissions are kept, as writing in place would do. */
static FILE *open_temporary(destination *self, const char *path)
{
    if (!realpath(path, self->target)) {
        if (errno != ENOENT || !*path)
            return NULL;
        snprintf(self->target, sizeof self->target, "%s", path);
    }
    mode_t mask = umask(0);
    umask(mask);
    struct stat about = {.st_mode = 0666 & ~mask};
    if (stat(self->target, &about) == 0 && access(self->target, W_OK) != 0)
        return NULL;
    if (S_ISDIR(about.st_mode)) {
        errno = EISDIR;
        return NULL;
    }
    snprintf(self->temporary, sizeof self->temporary, "%s.part-XXXXXX", self->target);
    int descriptor = mkstemp(self->temporary);
    if (descriptor < 0)
        return NULL;
    (void)fchmod(descriptor, about.st_mode & 0777);
    FILE *file = fdopen(descriptor, "w");
    if (!file) {
        close(descriptor);
        unlink(self->temporary);
    }
    return file;
}

fqf_status fqf_destination_probe(const char *path, fqf_error *error)
{
    if (is_standard_output(path) || is_stream(path))
        return FQF_OK;
    destination self = {0};
    FILE *file = open_temporary(&self, path);
    if (!file)
        return unwritable(path, error);
    fclose(file);
    unlink(self.temporary);
    return FQF_OK;
}

static fqf_status print_guarded(void *argument)
{
    const destination *self = argument;
    self->print(self->file, self->context);
    return FQF_OK;
}

fqf_status fqf_destination_write(const char *path, fqf_heap *heap,
                                 void (*print)(FILE *file, const void *context),
                                 const void *context, fqf_error *error)
{
    destination self = {.print = print, .context = context};
    self.file = is_standard_output(path) ? stdout
                : is_stream(path)        ? fopen(path, "a")
                                         : open_temporary(&self, path);
    if (!self.file)
        return unwritable(path, error);
    bool replaces = self.temporary[0];
    fqf_status status = fqf_guard(heap, print_guarded, &self, error);
    if (status == FQF_OK && (fflush(self.file) != 0 || ferror(self.file) ||
                             (replaces && fsync(fileno(self.file)) != 0 && errno != EINVAL)))
        status = unwritable(path, error);
    if (self.file != stdout && fclose(self.file) != 0 && status == FQF_OK)
        status = unwritable(path, error);
    if (replaces && status == FQF_OK && rename(self.temporary, self.target) != 0)
        status = unwritable(path, error);
    if (replaces && status != FQF_OK)
        unlink(self.temporary);
    return status;
}

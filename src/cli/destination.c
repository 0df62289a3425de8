/* Writing a file whole or not at all: a temporary file beside it, fsync, rename. */
#include "cli/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <poll.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/signals.h"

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

static void remove_temporary(void)
{
    int fault = errno;
    fqf_remove_temporary_file();
    fqf_set_temporary_file(NULL);
    errno = fault;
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
    fqf_set_temporary_file(self->temporary);
    int descriptor = mkstemp(self->temporary);
    if (descriptor < 0) {
        fqf_set_temporary_file(NULL);
        return NULL;
    }
    (void)fchmod(descriptor, about.st_mode & 0777);
    FILE *file = fdopen(descriptor, "w");
    if (!file) {
        close(descriptor);
        remove_temporary();
    }
    return file;
}

/* Like those below, it leaves the cause of a failure in errno. */
static bool is_standard_output_open(void)
{
    int flags = fcntl(STDOUT_FILENO, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) {
        errno = EBADF;
        return false;
    }
    struct pollfd output = {.fd = STDOUT_FILENO};
    if (poll(&output, 1, 0) > 0 && (output.revents & POLLERR)) {
        errno = EPIPE;
        return false;
    }
    return true;
}

static bool close_file(FILE *file, bool synchronise)
{
    bool written = fflush(file) == 0 && !ferror(file) &&
                   (!synchronise || fsync(fileno(file)) == 0 || errno == EINVAL);
    int fault = errno;
    if (file != stdout && fclose(file) != 0 && written)
        return false;
    errno = fault;
    return written;
}

/* An empty file can be made even on a full disk. */
static bool takes_a_byte(const char *path)
{
    destination self = {0};
    FILE *file = open_temporary(&self, path);
    if (!file)
        return false;
    fputc('\n', file);
    bool written = close_file(file, false);
    remove_temporary();
    return written;
}

/* A named pipe is not opened: its reader would take the closing for the end. */
fqf_status fqf_destination_probe(const char *path, fqf_error *error)
{
    bool writable = is_standard_output(path) ? is_standard_output_open()
                    : is_stream(path)        ? access(path, W_OK) == 0
                                             : takes_a_byte(path);
    return writable ? FQF_OK : unwritable(path, error);
}

/* Some file systems cannot do this. */
static void synchronise_folder_of(const char *path)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    int folder = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return;
    (void)fsync(folder);
    close(folder);
}

/* Without O_CREAT, which Linux may refuse for another user's file in a folder such as /tmp. */
static bool overwrite(const char *target, FILE *source)
{
    int descriptor = open(target, O_WRONLY | O_TRUNC | O_CLOEXEC);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (!file) {
        if (descriptor >= 0)
            close(descriptor);
        return false;
    }
    char block[1 << 14];
    while (!feof(source) && !ferror(source) && !ferror(file))
        fwrite(block, 1, fread(block, 1, sizeof block, source), file);
    return close_file(file, true) && !ferror(source);
}

/* From here on the temporary file may be the only whole copy, which no signal must remove. */
static fqf_status copy_to_target(const destination *self, const char *path, fqf_error *error)
{
    fqf_set_temporary_file(NULL);
    int refusal = errno;
    FILE *source = fopen(self->temporary, "r");
    if (!source && errno == ENOENT)
        return unwritable(path, error);
    bool copied = source && overwrite(self->target, source);
    int fault = errno == ENOENT ? refusal : errno;
    if (source)
        fclose(source);
    if (!copied)
        return fqf_fail(error, FQF_NO_RESOURCE, "cannot write %s: %s. The whole text is kept in %s",
                        path, strerror(fault), self->temporary);
    unlink(self->temporary);
    return FQF_OK;
}

static fqf_status install(const destination *self, const char *path, fqf_error *error)
{
    fqf_status status =
        rename(self->temporary, self->target) == 0 ? FQF_OK : copy_to_target(self, path, error);
    fqf_set_temporary_file(NULL);
    synchronise_folder_of(self->target);
    return status;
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
    if (!close_file(self.file, replaces) && status == FQF_OK)
        status = unwritable(path, error);
    if (replaces && status == FQF_OK)
        return install(&self, path, error);
    if (replaces)
        remove_temporary();
    return status;
}

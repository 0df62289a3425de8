/* The folder of a job's checkpoints. A file gets its name only once it is whole and on the disk. */
#include "job/checkpoint/store.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "job/progress.h"

static const char newest[] = "fqfactor.checkpoint";
static const char previous[] = "fqfactor.checkpoint.previous";
static const char partial[] = "fqfactor.checkpoint.partial";
static const char lock_name[] = "fqfactor.lock";

/* The ranks of a job that has been killed take a moment to go. */
enum { LOCK_TRIES = 40, LOCK_PAUSE_NANOSECONDS = 50000000 };

static fqf_status fail_on_folder(const fqf_store *store, const char *action, fqf_error *error)
{
    return fqf_fail(error, FQF_NO_RESOURCE, "cannot %s the checkpoint folder %s: %s", action,
                    store->options->checkpoint, strerror(errno));
}

/* With the folders above it. A failure shows when the folder is opened. */
static int make_folder(const fqf_ring *ring, const char *path)
{
    size_t size = strlen(path) + 1;
    char *prefix = memcpy(fqf_alloc(ring->heap, size, 1), path, size);
    for (char *slash = strchr(prefix, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(prefix, 0777);
        *slash = '/';
    }
    fqf_free(ring->heap, prefix);
    return mkdir(path, 0777) == 0 || errno == EEXIST ? 0 : -1;
}

/* The lock is on a file open for writing, as NFS demands. It ends with the process. */
static fqf_status lock_folder(fqf_store *store, fqf_error *error)
{
    const char *path = store->options->checkpoint;
    if (make_folder(store->ring, path) != 0)
        return fail_on_folder(store, "make", error);
    store->folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (store->folder < 0)
        return fail_on_folder(store, "open", error);
    store->lock = openat(store->folder, lock_name, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (store->lock < 0)
        return fail_on_folder(store, "write in", error);
    for (int tries = 0; flock(store->lock, LOCK_EX | LOCK_NB) != 0; tries++) {
        if (errno != EWOULDBLOCK && errno != EINTR) {
            fqf_notify(store->options, "cannot lock %s (%s): make sure that no other job uses it",
                       path, strerror(errno));
            break;
        }
        if (tries == LOCK_TRIES)
            return fqf_fail(error, FQF_NO_RESOURCE,
                            "the checkpoint folder %s is in use by another job", path);
        nanosleep(&(struct timespec){0, LOCK_PAUSE_NANOSECONDS}, NULL);
    }
    return FQF_OK;
}

static FILE *open_file(const fqf_store *store, const char *name, int flags, const char *mode)
{
    int descriptor = openat(store->folder, name, flags | O_CLOEXEC, 0666);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, mode);
    if (!file && descriptor >= 0)
        close(descriptor);
    return file;
}

typedef enum { MISSING, DAMAGED, SOUND } file_state;

static fqf_status read_file(fqf_store *store, const char *name, fqf_records *records,
                            file_state *state, fqf_error *error)
{
    const char *path = store->options->checkpoint;
    struct stat about;
    store->reading = open_file(store, name, O_RDONLY, "rb");
    if (!store->reading && errno == ENOENT)
        return FQF_OK;
    if (!store->reading || fstat(fileno(store->reading), &about) != 0)
        return fqf_fail(error, FQF_NO_RESOURCE, "cannot read %s/%s: %s", path, name,
                        strerror(errno));
    fqf_record_reader reader =
        fqf_record_reader_start(store->ring, store->reading, (uint64_t)about.st_size);
    const char *other = fqf_identity_read_all(&store->identity, &reader, records);
    fclose(store->reading);
    store->reading = NULL;
    if (other)
        return fqf_fail(error, FQF_BAD_INPUT,
                        "%s holds the checkpoint of another job (its %s differs): use another "
                        "folder, or remove that one",
                        path, other);
    if (reader.state == FQF_RECORDS_NEWER)
        return fqf_fail(error, FQF_BAD_INPUT,
                        "the checkpoint %s/%s needs a later version of fqfactor", path, name);
    *state = reader.state == FQF_RECORDS_GOOD ? SOUND : DAMAGED;
    if (*state == DAMAGED)
        fqf_records_clear(store->ring, records);
    return FQF_OK;
}

fqf_status fqf_store_open(fqf_store *store, const fqf_ring *ring, const fqf_job_options *options,
                          fqf_identity identity, fqf_records *records, fqf_error *error)
{
    *store = (fqf_store){options, ring, identity, .folder = -1, .lock = -1};
    file_state first = MISSING;
    file_state second = MISSING;
    fqf_status status = lock_folder(store, error);
    if (status == FQF_OK)
        status = read_file(store, newest, records, &first, error);
    store->newest_is_sound = first == SOUND;
    if (status == FQF_OK && first != SOUND)
        status = read_file(store, previous, records, &second, error);
    if (status != FQF_OK || first == SOUND || (first == MISSING && second == MISSING))
        return status;
    if (second != SOUND)
        return fqf_fail(error, FQF_BAD_INPUT,
                        "every checkpoint in %s is damaged: remove the folder to start again",
                        options->checkpoint);
    if (first == DAMAGED)
        fqf_notify(options, "the checkpoint %s/%s is damaged: resuming from the one before",
                   options->checkpoint, newest);
    return FQF_OK;
}

void fqf_store_close(fqf_store *store)
{
    if (!store->options)
        return;
    if (store->reading)
        fclose(store->reading);
    if (store->lock >= 0)
        close(store->lock);
    if (store->folder >= 0)
        close(store->folder);
    fqf_identity_clear(store->ring, &store->identity);
    store->options = NULL;
}

/* Cached pages would count against the job's memory. */
static int finish_file(FILE *file, uint64_t *bytes)
{
    int fault = 0;
    if (ferror(file) || fflush(file) != 0 || fsync(fileno(file)) != 0)
        fault = errno ? errno : EIO;
    *bytes = (uint64_t)ftello(file);
    (void)posix_fadvise(fileno(file), 0, 0, POSIX_FADV_DONTNEED);
    return fclose(file) != 0 && !fault ? errno : fault;
}

/* A crash between the renames leaves only the one before, which is then resumed. */
static int install(fqf_store *store)
{
    int folder = store->folder;
    if (store->newest_is_sound && renameat(folder, newest, folder, previous) != 0 &&
        errno != ENOENT)
        return errno;
    store->newest_is_sound = renameat(folder, partial, folder, newest) == 0;
    if (!store->newest_is_sound)
        return errno;
    (void)fsync(folder); /* some file systems cannot do this */
    return 0;
}

int fqf_store_save(fqf_store *store, void (*save)(const void *owner, fqf_record_writer *writer),
                   const void *owner, uint64_t *bytes)
{
    FILE *file = open_file(store, partial, O_WRONLY | O_CREAT | O_TRUNC, "wb");
    if (!file)
        return errno;
    fqf_record_writer writer = fqf_record_writer_start(store->ring, file);
    fqf_identity_write(&store->identity, &writer);
    save(owner, &writer);
    fqf_record_write(&writer, FQF_RECORD_END, NULL, 0, NULL, 0);
    int fault = finish_file(file, bytes);
    if (!fault)
        fault = install(store);
    if (fault)
        (void)unlinkat(store->folder, partial, 0);
    return fault;
}

/* The folder of a job's checkpoints. A file gets its name only once it is whole and on the disk. */
#include "job/checkpoint/store.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "job/checkpoint/lock.h"
#include "job/progress.h"

static const char newest[] = "fqfactor.checkpoint";
static const char previous[] = "fqfactor.checkpoint.previous";
static const char partial[] = FQF_STORE_PARTIAL;
static const char run_count[] = "fqfactor.progress";

static fqf_status fail_on_folder(const char *path, const char *action, fqf_error *error)
{
    return fqf_fail(error, FQF_NO_RESOURCE, "cannot %s the checkpoint folder %s: %s", action, path,
                    strerror(errno));
}

/* A new folder outlasts a crash only once the one above it is synchronised. */
static bool make_one_folder(const char *path)
{
    if (mkdir(path, 0777) != 0)
        return errno == EEXIST;
    char name[PATH_MAX + sizeof "/.."];
    snprintf(name, sizeof name, "%s/..", path);
    int above = open(name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (above >= 0) {
        (void)fsync(above);
        close(above);
    }
    return true;
}

fqf_status fqf_store_make_folder(const char *path, fqf_error *error)
{
    char prefix[PATH_MAX];
    snprintf(prefix, sizeof prefix, "%s", path);
    for (char *slash = strchr(prefix, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        make_one_folder(prefix); /* a failure shows at the last */
        *slash = '/';
    }
    return make_one_folder(path) ? fqf_lock_probe(path, error)
                                 : fail_on_folder(path, "make", error);
}

static fqf_status open_folder(fqf_store *store, fqf_error *error)
{
    const char *path = store->options->checkpoint;
    store->folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return store->folder < 0 ? fail_on_folder(path, "open", error) : FQF_OK;
}

static fqf_status lock_folder(fqf_store *store, fqf_error *error)
{
    const char *path = store->options->checkpoint;
    fqf_status status = fqf_store_make_folder(path, error);
    if (status != FQF_OK)
        return status;
    status = open_folder(store, error);
    return status == FQF_OK
               ? fqf_lock_take(&store->lock, store->folder, store->options, store->poll, error)
               : status;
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

/* To go on from the other file would in time overwrite this one, which may hold more. */
static fqf_status unreadable(const char *path, const char *name, int fault, fqf_error *error)
{
    return fqf_fail(error, FQF_NO_RESOURCE,
                    "cannot read %s/%s: %s. Nothing was changed; run again once it can be read",
                    path, name, strerror(fault));
}

fqf_status fqf_store_refuse_other_job(const char *path, const char *difference, fqf_error *error)
{
    return fqf_fail(error, FQF_BAD_INPUT,
                    "%s holds the checkpoint of another job (its %s differs): use another "
                    "folder, or remove that one",
                    path, difference);
}

fqf_status fqf_store_refuse_contradiction(const char *path, fqf_error *error)
{
    return fqf_fail(error, FQF_BAD_INPUT,
                    "the checkpoint in %s contradicts itself: remove the folder to start again",
                    path);
}

static bool is_inspecting(const fqf_store *store)
{
    return !store->identity.field;
}

static fqf_status read_file(fqf_store *store, const char *name, fqf_records *records,
                            file_state *state, fqf_error *error)
{
    const char *path = store->options->checkpoint;
    struct stat about;
    fqf_store_end_reading(store);
    store->reading = open_file(store, name, O_RDONLY, "rb");
    if (!store->reading && errno == ENOENT)
        return FQF_OK;
    if (!store->reading || fstat(fileno(store->reading), &about) != 0)
        return unreadable(path, name, errno, error);
    fqf_record_reader reader =
        fqf_record_reader_start(store->ring, store->reading, (uint64_t)about.st_size);
    reader.poll = store->poll;
    reader.leaves_steps = true;
    const char *other = NULL;
    fqf_ring_destroy(store->saved_ring);
    store->saved_ring = NULL;
    if (is_inspecting(store))
        fqf_identity_read_any(&store->saved_ring, &reader, records);
    else
        other = fqf_identity_read_all(&store->identity, &reader, records);
    store->resumed_checksum = reader.work_checksum;
    store->modified = about.st_mtime;
    if (reader.state == FQF_RECORDS_UNREADABLE)
        return unreadable(path, name, reader.fault, error);
    if (reader.state == FQF_RECORDS_STOPPED)
        return FQF_STOPPED;
    if (other)
        return fqf_store_refuse_other_job(path, other, error);
    if (reader.state == FQF_RECORDS_NEWER)
        return fqf_fail(error, FQF_BAD_INPUT,
                        "the checkpoint %s/%s needs a later version of fqfactor", path, name);
    *state = reader.state == FQF_RECORDS_GOOD ? SOUND : DAMAGED;
    if (*state == DAMAGED)
        fqf_records_clear(reader.ring, records);
    return FQF_OK;
}

/* A running job may rename its files meanwhile. The newest is missing only once there is one before
 * it, and a file that is open stays whole. */
static fqf_status read_newest(fqf_store *store, fqf_records *records, fqf_error *error)
{
    const fqf_job_options *options = store->options;
    file_state first = MISSING;
    file_state second = MISSING;
    fqf_status status = read_file(store, newest, records, &first, error);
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
        fqf_notify(options, "the checkpoint %s/%s is damaged: %s the one before",
                   options->checkpoint, newest, is_inspecting(store) ? "reading" : "resuming from");
    return FQF_OK;
}

fqf_status fqf_store_open(fqf_store *store, const fqf_ring *ring, const fqf_job_options *options,
                          fqf_identity identity, fqf_poll poll, fqf_records *records,
                          fqf_error *error)
{
    *store = (fqf_store){options, ring, identity, poll, .folder = -1, .lock = -1};
    fqf_status status = lock_folder(store, error);
    return status == FQF_OK ? read_newest(store, records, error) : status;
}

fqf_status fqf_store_inspect(fqf_store *store, const fqf_ring *ring, const fqf_job_options *options,
                             fqf_records *records, fqf_error *error)
{
    *store = (fqf_store){.options = options, .ring = ring, .folder = -1, .lock = -1};
    fqf_status status = open_folder(store, error);
    return status == FQF_OK ? read_newest(store, records, error) : status;
}

void fqf_store_end_reading(fqf_store *store)
{
    if (store->reading)
        fclose(store->reading);
    store->reading = NULL;
}

void fqf_store_close(fqf_store *store)
{
    if (!store->options)
        return;
    fqf_store_end_reading(store);
    if (store->writing) {
        fclose(store->writing);
        (void)unlinkat(store->folder, partial, 0);
    }
    fqf_lock_release(store->lock);
    if (store->folder >= 0)
        close(store->folder);
    fqf_identity_clear(store->ring, &store->identity);
    fqf_ring_destroy(store->saved_ring);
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

fqf_save_outcome fqf_store_save(fqf_store *store,
                                uint64_t (*save)(void *owner, fqf_record_writer *writer),
                                void *owner, bool is_trial)
{
    FILE *file = store->writing = open_file(store, partial, O_WRONLY | O_CREAT | O_TRUNC, "wb");
    if (!file)
        return (fqf_save_outcome){.fault = errno};
    fqf_record_writer writer = fqf_record_writer_start(store->ring, file);
    fqf_identity_write(&store->identity, &writer);
    fqf_save_outcome outcome = {.checksum = save(owner, &writer)};
    fqf_record_write(&writer, FQF_RECORD_END, NULL, 0, NULL, 0);
    store->writing = NULL;
    outcome.fault = finish_file(file, &outcome.bytes);
    if (!outcome.fault && !is_trial)
        outcome.fault = install(store);
    /* What cannot be removed could not be renamed either. */
    if ((outcome.fault || is_trial) && unlinkat(store->folder, partial, 0) != 0 && !outcome.fault)
        outcome.fault = errno;
    return outcome;
}

/* In place: a count never gets shorter, and so needs no new room on the disk. */
bool fqf_store_count_run(const fqf_store *store)
{
    int file = openat(store->folder, run_count, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0)
        return false;
    char text[32] = "";
    bool counted = pread(file, text, sizeof text - 1, 0) >= 0 &&
                   dprintf(file, "%llu\n", strtoull(text, NULL, 10) + 1) > 0;
    return close(file) == 0 && counted;
}

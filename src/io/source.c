/* Turning a file, as people save it, into text. */
#include "io/source.h"

#include <errno.h>
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <xxhash.h>
#include <zlib.h>

#define RAW_HINT "; binary coefficients need --input-format raw"

enum { CHUNK = 1 << 16, LARGEST_STEP = 1 << 30 };

/* What a step holds outside the heap lives here, so that it is released after unwinding too. */
typedef struct {
    fqf_heap *heap;
    fqf_text *text;
    const char *name;
    fqf_error *error;
    FILE *file;
    z_stream stream;
} loader;

/* Hashes each chunk of a growing text as soon as it is whole, and the last one at the end. */
static void extend_hash(fqf_text *text, bool ends)
{
    while (text->length - text->hashed >= (ends ? 1 : CHUNK)) {
        size_t count = text->length - text->hashed < CHUNK ? text->length - text->hashed : CHUNK;
        text->hash = XXH3_64bits_withSeed(text->bytes + text->hashed, count, text->hash);
        text->hashed += count;
    }
}

static void check_text(fqf_heap *heap, const fqf_text *text)
{
    fqf_text again = {.bytes = text->bytes, .length = text->hashed};
    extend_hash(&again, true);
    if (again.hash != text->hash)
        fqf_check_failed(heap, "the text of the input changed in memory while it was read");
}

void fqf_text_release(fqf_heap *heap, fqf_text *text)
{
    check_text(heap, text);
    fqf_free(heap, text->bytes);
    *text = (fqf_text){0};
}

static void replace(loader *self, fqf_text text)
{
    text.bytes[text.length] = '\0';
    extend_hash(&text, true);
    fqf_text_release(self->heap, self->text);
    *self->text = text;
}

fqf_status fqf_fail_to_read(const char *name, fqf_error *error)
{
    return fqf_fail(error, FQF_NO_RESOURCE, "cannot read %s: %s", name, strerror(errno));
}

static fqf_status read_all(void *argument)
{
    loader *self = argument;
    fqf_text *text = self->text;
    struct stat about;
    if (fstat(fileno(self->file), &about) == 0 && S_ISREG(about.st_mode))
        text->bytes = fqf_alloc(self->heap, (size_t)about.st_size + CHUNK + 1, 1);
    for (size_t got = CHUNK; got == CHUNK;) {
        text->bytes = fqf_grow(self->heap, text->bytes, text->length + CHUNK + 1, 1);
        got = fread(text->bytes + text->length, 1, CHUNK, self->file);
        text->length += got;
        extend_hash(text, got < CHUNK);
    }
    text->bytes[text->length] = '\0';
    return ferror(self->file) ? fqf_fail_to_read(self->name, self->error) : FQF_OK;
}

/* Tapes and block copies fill a file's last block with zeros. */
static bool is_padding(const Bytef *at, const Bytef *end)
{
    while (at < end && *at == 0)
        at++;
    return at == end;
}

static fqf_status decompress(loader *self)
{
    z_stream *stream = &self->stream;
    if (inflateInit2(stream, 16 + MAX_WBITS) != Z_OK)
        fqf_heap_exhausted(self->heap, CHUNK);
    fqf_text plain = {0};
    stream->next_in = (Bytef *)self->text->bytes;
    const Bytef *end = stream->next_in + self->text->length;
    int code = Z_OK;
    while (code == Z_OK) {
        plain.bytes = fqf_grow(self->heap, plain.bytes, plain.length + CHUNK + 1, 1);
        stream->avail_in =
            end - stream->next_in < LARGEST_STEP ? end - stream->next_in : LARGEST_STEP;
        stream->next_out = (Bytef *)plain.bytes + plain.length;
        stream->avail_out = CHUNK;
        code = inflate(stream, Z_NO_FLUSH);
        plain.length += CHUNK - stream->avail_out;
        extend_hash(&plain, false);
        if (code == Z_STREAM_END && !is_padding(stream->next_in, end))
            code = inflateReset(stream); /* a gzip file may have several members */
    }
    replace(self, plain);
    if (code != Z_STREAM_END)
        return fqf_fail(self->error, FQF_BAD_INPUT, "%s: the gzip data is damaged or cut short",
                        self->name);
    return FQF_OK;
}

static bool starts_with(const fqf_text *text, const char *mark, size_t length)
{
    return text->length >= length && memcmp(text->bytes, mark, length) == 0;
}

/* Without a mark, the zero half of a first ASCII character gives the byte order. */
static const char *wide_encoding(const fqf_text *text)
{
    if (starts_with(text, "\xff\xfe\0\0", 4))
        return "UTF-32LE";
    if (starts_with(text, "\0\0\xfe\xff", 4))
        return "UTF-32BE";
    if (starts_with(text, "\xff\xfe", 2) || (text->length >= 2 && !text->bytes[1]))
        return "UTF-16LE";
    if (starts_with(text, "\xfe\xff", 2) || starts_with(text, "\0", 1))
        return "UTF-16BE";
    return NULL;
}

static fqf_status narrow(loader *self, const char *encoding)
{
    char *from = self->text->bytes;
    size_t left = self->text->length;
    size_t room = left / 2 * 3; /* two bytes become at most three */
    char *bytes = fqf_alloc(self->heap, room + 1, 1);
    char *to = bytes;
    iconv_t converter = iconv_open("UTF-8", encoding);
    bool converted = false;
    if ((intptr_t)converter != -1) {
        converted = iconv(converter, &from, &left, &to, &room) != (size_t)-1;
        iconv_close(converter);
    }
    replace(self, (fqf_text){.bytes = bytes, .length = (size_t)(to - bytes)});
    if (!converted)
        return fqf_fail(self->error, FQF_BAD_INPUT, "%s: starts as %s text, but is not" RAW_HINT,
                        self->name, encoding);
    return FQF_OK;
}

/* The new hash is taken before the old one is checked, and the bytes move only then. */
static void drop_byte_order_mark(loader *self)
{
    fqf_text *text = self->text;
    fqf_text rest = {.bytes = text->bytes + 3, .length = text->length - 3};
    extend_hash(&rest, true);
    check_text(self->heap, text);
    rest.bytes = memmove(text->bytes, rest.bytes, rest.length + 1);
    *text = rest;
}

const char *fqf_packing_of(const void *bytes, size_t length)
{
    static const struct {
        const char *mark;
        size_t length;
        const char *name;
    } packings[] = {{"\3757zXZ", 5, "xz"},           {"BZh91AY&SY", 10, "bzip2"},
                    {"\x28\xb5\x2f\xfd", 4, "zstd"}, {"PK\3\4", 4, "zip"},
                    {"\x1f\x8b\x08\0", 4, "gzip"},   {"\x1f\x8b\x08\x08", 4, "gzip"}};
    for (size_t i = 0; i < sizeof packings / sizeof *packings; i++)
        if (length >= packings[i].length &&
            memcmp(bytes, packings[i].mark, packings[i].length) == 0)
            return packings[i].name;
    return NULL;
}

static fqf_status decode(void *argument)
{
    loader *self = argument;
    fqf_text *text = self->text;
    const bool gzipped = starts_with(text, "\x1f\x8b", 2);
    const char *packing = fqf_packing_of(text->bytes, text->length);
    if (packing && !gzipped)
        return fqf_fail(self->error, FQF_BAD_INPUT,
                        "%s: is packed with %s; only plain text and gzip are read", self->name,
                        packing);
    fqf_status status = gzipped ? decompress(self) : FQF_OK;
    const char *encoding = wide_encoding(text);
    if (status == FQF_OK && encoding)
        status = narrow(self, encoding);
    if (status != FQF_OK)
        return status;
    if (starts_with(text, "\xef\xbb\xbf", 3))
        drop_byte_order_mark(self);
    if (memchr(text->bytes, 0, text->length))
        return fqf_fail(self->error, FQF_BAD_INPUT,
                        "%s: is not a text file (it has a zero byte)" RAW_HINT, self->name);
    return FQF_OK;
}

/* Names the text in the message of an allocation that has failed. */
static void blame_text(const loader *self)
{
    if (!self->error)
        return;
    fqf_error cause = *self->error;
    snprintf(self->error->message, sizeof cause.message,
             "%.200s; the text of %.200s must fit in memory, and within --memory", cause.message,
             self->name);
}

fqf_status fqf_text_decode(fqf_heap *heap, fqf_text *text, const char *name, fqf_error *error)
{
    loader self = {.heap = heap, .text = text, .name = name, .error = error};
    fqf_status status = fqf_guard(heap, decode, &self, error);
    inflateEnd(&self.stream);
    if (status == FQF_NO_RESOURCE)
        blame_text(&self);
    return status;
}

fqf_status fqf_text_load(fqf_heap *heap, fqf_text *text, const char *path, fqf_error *error)
{
    bool piped = strcmp(path, "-") == 0;
    loader self = {.heap = heap, .text = text, .error = error};
    self.name = piped ? "standard input" : path;
    self.file = piped ? stdin : fopen(path, "rb");
    if (!self.file)
        return fqf_fail_to_read(path, error);
    fqf_status status = fqf_guard(heap, read_all, &self, error);
    if (status == FQF_NO_RESOURCE && !ferror(self.file))
        blame_text(&self);
    if (!piped)
        fclose(self.file);
    return status == FQF_OK ? fqf_text_decode(heap, text, self.name, error) : status;
}

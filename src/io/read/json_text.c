/* Walking through JSON where it stands in its text. Only the brackets and the strings of digits are
 * read here; Jansson decodes every other string, number and word. */
#include "io/read/json_text.h"

#include <jansson.h>

#include "io/read/characters.h"
#include "io/read/parser.h"

static const char *past_space(const char *at)
{
    while (*at == ' ' || *at == '\t' || *at == '\r' || *at == '\n')
        at++;
    return at;
}

static const char *past_scalar(const char *at)
{
    if (*at != '"')
        return at + strcspn(at, ",:]} \t\r\n");
    for (at++; *at && *at != '"'; at++)
        at += *at == '\\' && at[1];
    return at + (*at == '"');
}

/* NULL unless a string of nothing but digits starts here. */
static const char *past_digit_string(const char *at)
{
    if (*at != '"')
        return NULL;
    for (at++; fqf_is_digit(*at);)
        at++;
    return *at == '"' ? at + 1 : NULL;
}

static json_t *decode(const char *scalar, json_error_t *cause)
{
    return json_loadb(scalar, (size_t)(past_scalar(scalar) - scalar), JSON_DECODE_ANY, cause);
}

/* After a failure `at` stays where it is. */
typedef struct {
    const char *text, *name, *at;
    fqf_status status;
    fqf_error *error;
} checker;

static void refuse(checker *self, const char *cause)
{
    long line = 0;
    long column = 0;
    fqf_text_position(self->text, self->at, &line, &column);
    self->status = fqf_fail(self->error, FQF_BAD_INPUT, "%s, line %ld, column %ld: not JSON: %s",
                            self->name, line, column, *self->at ? cause : "the text ends too soon");
}

static void run_out_of_memory(checker *self)
{
    self->status =
        fqf_fail(self->error, FQF_NO_RESOURCE, "not enough memory to read %s", self->name);
}

static bool accept(checker *self, char sign)
{
    if (self->status != FQF_OK || *self->at != sign)
        return false;
    self->at = past_space(self->at + 1);
    return true;
}

static void expect(checker *self, char sign, const char *cause)
{
    if (!accept(self, sign) && self->status == FQF_OK)
        refuse(self, cause);
}

/* A key is added to `keys`, the set of those before it. */
static void check_scalar(checker *self, json_t *keys)
{
    json_error_t cause = {0};
    json_t *scalar = decode(self->at, &cause);
    if (past_scalar(self->at) == self->at || (keys && *self->at != '"'))
        refuse(self, keys ? "expected a key" : "expected a value");
    else if (!scalar && cause.text[0] && json_error_code(&cause) != json_error_out_of_memory)
        refuse(self, cause.text);
    else if (keys && json_object_get(keys, json_string_value(scalar)))
        refuse(self, "this key is given twice");
    else if (!scalar || (keys && json_object_set_new(keys, json_string_value(scalar), json_null())))
        run_out_of_memory(self);
    else
        self->at = past_space(past_scalar(self->at));
    json_decref(scalar);
}

static void check_value(checker *self, int depth);

static void check_members(checker *self, int depth)
{
    json_t *keys = json_object();
    if (!keys) {
        run_out_of_memory(self);
        return;
    }
    do {
        check_scalar(self, keys);
        expect(self, ':', "expected ':'");
        check_value(self, depth);
    } while (accept(self, ','));
    expect(self, '}', "expected ',' or '}'");
    json_decref(keys);
}

static void check_items(checker *self, int depth)
{
    do
        check_value(self, depth);
    while (accept(self, ','));
    expect(self, ']', "expected ',' or ']'");
}

static void check_value(checker *self, int depth)
{
    if (self->status != FQF_OK)
        return;
    const char *end = past_digit_string(self->at);
    if (end) {
        self->at = past_space(end);
    } else if (depth > FQF_MAX_NESTING) {
        refuse(self, "the nesting is deeper than the limit");
    } else if (accept(self, '{')) {
        if (!accept(self, '}'))
            check_members(self, depth + 1);
    } else if (accept(self, '[')) {
        if (!accept(self, ']'))
            check_items(self, depth + 1);
    } else {
        check_scalar(self, NULL);
    }
}

fqf_status fqf_json_check(const char *text, const char *name, fqf_error *error)
{
    checker self = {.text = text, .name = name, .at = past_space(text), .error = error};
    check_value(&self, 0);
    if (self.status == FQF_OK && *self.at)
        refuse(&self, "expected the end of the text");
    return self.status;
}

const char *fqf_json_root(const char *text)
{
    return past_space(text);
}

static const char *past_value(const char *at)
{
    if (*at != '[' && *at != '{')
        return past_scalar(at);
    int depth = 0;
    do {
        depth += fqf_depth_change(*at);
        at = *at == '"' ? past_scalar(at) : at + 1;
    } while (depth > 0);
    return at;
}

const char *fqf_json_next(const char *item)
{
    const char *sign = item ? past_space(past_value(item)) : "";
    return *sign == ',' ? past_space(sign + 1) : NULL;
}

const char *fqf_json_first(const char *array)
{
    const char *item = array && *array == '[' ? past_space(array + 1) : "]";
    return *item == ']' ? NULL : item;
}

slong fqf_json_length(const char *array)
{
    slong length = array && *array == '[' ? 0 : -1;
    for (const char *item = fqf_json_first(array); item; item = fqf_json_next(item))
        length++;
    return length;
}

static bool is_string(const char *string, const char *text)
{
    size_t length = (size_t)(past_scalar(string) - string) - 2;
    if (!memchr(string + 1, '\\', length))
        return length == strlen(text) && fqf_match(string + 1, text);
    json_t *decoded = decode(string, NULL);
    bool equal = decoded && strcmp(json_string_value(decoded), text) == 0;
    json_decref(decoded);
    return equal;
}

const char *fqf_json_member(const char *object, const char *key)
{
    const char *at = object && *object == '{' ? past_space(object + 1) : NULL;
    while (at && *at == '"') {
        const char *value = past_space(past_space(past_scalar(at)) + 1);
        if (is_string(at, key))
            return value;
        at = fqf_json_next(value);
    }
    return NULL;
}

slong fqf_json_count(const char *value, slong most)
{
    json_t *decoded = value ? decode(value, NULL) : NULL;
    json_int_t count = json_is_integer(decoded) ? json_integer_value(decoded) : -1;
    json_decref(decoded);
    return count >= 0 && count <= most ? (slong)count : -1;
}

static bool read_digits(fmpz_t number, const char *digits, size_t length, size_t most)
{
    if (length == 0 || length > most || strspn(digits, "0123456789") != length)
        return false;
    fqf_token_number(number, (fqf_token){.start = digits, .end = digits + length});
    return true;
}

bool fqf_json_decimal(fmpz_t number, const char *value, size_t most)
{
    const char *end = value ? past_digit_string(value) : NULL;
    if (end)
        return read_digits(number, value + 1, (size_t)(end - value) - 2, most);
    json_t *decoded = value ? decode(value, NULL) : NULL;
    bool sound = read_digits(number, json_string_value(decoded), json_string_length(decoded), most);
    json_decref(decoded);
    return sound;
}

/* Parsing the command line. getopt is not used: it keeps global state, which the ranks of a
 * simulation would share, and its abbreviations would break as options are added. */
#include "cli/call.h"

#include <string.h>
#include <sys/stat.h>

#include "cli/values.h"
#include "io/write.h"

/* Each list is in the order of its enumeration. */
static const char *const commands[] = {"factor", "roots",    "irreducible", "degrees", "squarefree",
                                       "verify", "generate", "plan",        NULL};
static const char *const output_formats[] = {"text",  "json", "gp",    "sage",
                                             "magma", "ntl",  "flint", NULL};
static const char *const input_formats[] = {"auto", "expression", "ascending", "descending",
                                            "ntl",  "flint",      "galois",    "json",
                                            "bits", "koopman",    "exponents", NULL};
static const char *const ddf_methods[] = {"bsgs", "power", "matrix", NULL};
static const char *const edf_methods[] = {"auto", "cz", "kernel", "shoup", NULL};

/* Sets of commands. An option of `plan` must also suit the command that is planned. */
enum {
    FACTOR = 1 << FQF_COMMAND_FACTOR,
    ROOTS = 1 << FQF_COMMAND_ROOTS,
    DEGREES = 1 << FQF_COMMAND_DEGREES,
    VERIFY = 1 << FQF_COMMAND_VERIFY,
    GENERATE = 2 * VERIFY,
    PLAN = 4 * VERIFY,
    JOBS = GENERATE - 1,
    ALL = JOBS | GENERATE
};

typedef enum {
    FIELD,
    MODULUS,
    VARIABLE,
    EXPRESSION,
    INPUT_FORMAT,
    FORMAT,
    OUTPUT,
    FACTORS,
    DDF,
    EDF,
    MAX_DEGREE,
    THREADS,
    MEMORY,
    SEED,
    CHECKPOINT,
    CHECKPOINT_EVERY,
    TIME_LIMIT,
    STATS,
    DEGREE,
    FACTOR_DEGREE,
    RANKS,
    NODES,
    BERLEKAMP, /* from here on, options take no value */
    ONE,
    PROGRESS,
    QUIET,
    OPTIONS
} option_id;

static const struct {
    const char *name;
    int commands;
} options[OPTIONS] = {
    [FIELD] = {"--field", ALL},
    [MODULUS] = {"--modulus", ALL},
    [VARIABLE] = {"--variable", JOBS},
    [EXPRESSION] = {"-e", JOBS},
    [INPUT_FORMAT] = {"--input-format", JOBS},
    [FORMAT] = {"--format", ALL},
    [OUTPUT] = {"--output", ALL},
    [FACTORS] = {"--factors", VERIFY},
    [DDF] = {"--ddf", FACTOR | DEGREES},
    [EDF] = {"--edf", FACTOR | ROOTS},
    [MAX_DEGREE] = {"--max-degree", FACTOR | DEGREES | VERIFY},
    [THREADS] = {"--threads", ALL},
    [MEMORY] = {"--memory", ALL},
    [SEED] = {"--seed", ALL},
    [CHECKPOINT] = {"--checkpoint", JOBS},
    [CHECKPOINT_EVERY] = {"--checkpoint-every", JOBS},
    [TIME_LIMIT] = {"--time-limit", JOBS},
    [STATS] = {"--stats", JOBS},
    [DEGREE] = {"--degree", GENERATE | PLAN},
    [FACTOR_DEGREE] = {"--factor-degree", GENERATE | PLAN},
    [RANKS] = {"--ranks", PLAN},
    [NODES] = {"--nodes", PLAN},
    [BERLEKAMP] = {"--berlekamp", FACTOR},
    [ONE] = {"--one", ROOTS},
    [PROGRESS] = {"--progress", ALL},
    [QUIET] = {"--quiet", ALL},
};

static const option_id conflicts[][2] = {{BERLEKAMP, DDF},
                                         {BERLEKAMP, EDF},
                                         {BERLEKAMP, MAX_DEGREE},
                                         {PROGRESS, QUIET},
                                         {DEGREE, EXPRESSION}};

enum { MOST_WORDS = 3, MOST_THREADS = 4096, MOST_RANKS = 1 << 20 };

typedef struct {
    const char *values[OPTIONS]; /* a flag's value is its name */
    const char *words[MOST_WORDS + 1];
    int word_count;
} arguments;

const char *fqf_command_name(fqf_command command)
{
    return commands[command];
}

static fqf_status take_option(arguments *given, char **argv, int *index, fqf_error *error)
{
    const char *word = argv[*index];
    size_t length = strcspn(word, "=");
    int id = 0;
    while (id < OPTIONS &&
           (strlen(options[id].name) != length || strncmp(word, options[id].name, length) != 0))
        id++;
    if (id == OPTIONS)
        return fqf_fail(error, FQF_BAD_INPUT, "unknown option %.100s; see fqfactor --help", word);
    if (id >= BERLEKAMP && word[length])
        return fqf_fail(error, FQF_BAD_INPUT, "%s takes no value", options[id].name);
    const char *value = id >= BERLEKAMP ? word : word[length] ? word + length + 1 : argv[++*index];
    if (!value)
        return fqf_fail(error, FQF_BAD_INPUT, "%s needs a value", options[id].name);
    if (given->values[id] && strcmp(given->values[id], value) != 0)
        return fqf_fail(error, FQF_BAD_INPUT, "%s is given twice", options[id].name);
    given->values[id] = value;
    return FQF_OK;
}

static fqf_status split(arguments *given, fqf_call *call, int argc, char **argv, fqf_error *error)
{
    fqf_status status = FQF_OK;
    bool only_words = false;
    for (int i = 1; i < argc && status == FQF_OK && call->action == FQF_ACTION_RUN; i++) {
        const char *word = argv[i];
        if (only_words || word[0] != '-' || !word[1]) {
            if (given->word_count <= MOST_WORDS)
                given->words[given->word_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            only_words = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            call->action = FQF_ACTION_HELP;
        } else if (strcmp(word, "--version") == 0) {
            call->action = FQF_ACTION_VERSION;
        } else {
            status = take_option(given, argv, &i, error);
        }
    }
    return status;
}

/* Finds the command and its operand, and gives the sets of commands that options may belong to. */
static fqf_status take_words(const arguments *given, fqf_call *call, int *set, fqf_error *error)
{
    if (given->word_count == 0)
        return fqf_fail(error, FQF_BAD_INPUT, "no command is given; see fqfactor --help");
    fqf_argument word = {"the first argument", given->words[0], FQF_OK, error};
    int command = fqf_argument_choice(&word, commands);
    if (word.status != FQF_OK)
        return word.status;
    int next = 1;
    *set = 1 << command;
    if (*set == PLAN) {
        call->action = FQF_ACTION_PLAN;
        command = given->word_count > 1 ? fqf_word_index(given->words[1], commands) : -1;
        if (command >= 0 && command <= FQF_COMMAND_VERIFY)
            next++;
        else
            command = FQF_COMMAND_FACTOR;
        *set |= 1 << command;
    }
    if (*set == GENERATE)
        call->action = FQF_ACTION_GENERATE;
    else
        call->job.command = (fqf_command)command;
    if (given->word_count > next + 1)
        return fqf_fail(error, FQF_BAD_INPUT, "one argument too many: '%.100s'",
                        given->words[next + 1]);
    *(*set == GENERATE ? &call->family : &call->file) = given->words[next];
    return FQF_OK;
}

static void take_value(fqf_call *call, option_id id, fqf_argument *value)
{
    fqf_job_options *job = &call->job;
    switch (id) {
    case INPUT_FORMAT:
        call->read.format = (fqf_input_format)fqf_argument_choice(value, input_formats);
        break;
    case FORMAT:
        call->format = (fqf_output_format)fqf_argument_choice(value, output_formats);
        break;
    case DDF:
        job->ddf = (fqf_ddf_method)fqf_argument_choice(value, ddf_methods);
        break;
    case EDF:
        job->edf = (fqf_edf_method)fqf_argument_choice(value, edf_methods);
        break;
    case MAX_DEGREE:
        job->max_degree = (slong)fqf_argument_count(value, 1, FQF_MAX_DEGREE);
        break;
    case THREADS:
        job->threads = (int)fqf_argument_count(value, 1, MOST_THREADS);
        break;
    case MEMORY:
        job->memory = fqf_argument_size(value);
        break;
    case SEED:
        job->seed = fqf_argument_count(value, 0, UINT64_MAX);
        break;
    case CHECKPOINT_EVERY:
        job->checkpoint_every = fqf_argument_seconds(value);
        break;
    case TIME_LIMIT:
        job->time_limit = fqf_argument_seconds(value);
        break;
    case DEGREE:
        call->degree = (slong)fqf_argument_count(value, 1, FQF_MAX_DEGREE);
        break;
    case FACTOR_DEGREE:
        call->factor_degree = (slong)fqf_argument_count(value, 1, FQF_MAX_DEGREE);
        break;
    case RANKS:
        call->ranks = (int)fqf_argument_count(value, 1, MOST_RANKS);
        break;
    case NODES:
        call->nodes = (int)fqf_argument_count(value, 1, MOST_RANKS);
        break;
    default:
        break;
    }
}

static fqf_status take_values(const arguments *given, fqf_call *call, int set, fqf_error *error)
{
    const char *const *values = given->values;
    for (int id = 0; id < OPTIONS; id++) {
        if (!values[id])
            continue;
        if (!(options[id].commands & set))
            return fqf_fail(error, FQF_BAD_INPUT, "%s does not apply to %s", options[id].name,
                            set == GENERATE ? "generate" : commands[call->job.command]);
        fqf_argument value = {options[id].name, values[id], FQF_OK, error};
        take_value(call, (option_id)id, &value);
        if (value.status != FQF_OK)
            return value.status;
    }
    call->read.field = values[FIELD];
    call->read.modulus = values[MODULUS];
    call->read.variable = values[VARIABLE];
    call->expression = values[EXPRESSION];
    call->output = values[OUTPUT];
    call->factors = values[FACTORS];
    call->stats = values[STATS];
    call->job.checkpoint = values[CHECKPOINT];
    call->job.berlekamp = values[BERLEKAMP];
    call->job.one_root = values[ONE];
    call->progress = values[PROGRESS];
    call->quiet = values[QUIET];
    return FQF_OK;
}

static bool is_dash(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

/* Under any of its names, if it exists. */
static bool same_file(const char *a, const char *b)
{
    if (!a || !b || is_dash(a) || is_dash(b))
        return false;
    struct stat first;
    struct stat second;
    return strcmp(a, b) == 0 ||
           (strncmp(b, "/dev/", strlen("/dev/")) != 0 && stat(a, &first) == 0 &&
            stat(b, &second) == 0 && S_ISREG(first.st_mode) && first.st_dev == second.st_dev &&
            first.st_ino == second.st_ino);
}

static bool is_overwritten(const fqf_call *call, const char *input)
{
    return same_file(input, call->output) || same_file(input, call->stats);
}

static const char *misuse(const fqf_call *call)
{
    const fqf_job_options *job = &call->job;
    if (call->file && (call->expression || call->degree))
        return call->expression ? "give the polynomial by -e or in a file, not both"
                                : "give --degree or a file, not both";
    if (!job->checkpoint && (job->checkpoint_every > 0 || job->time_limit > 0))
        return "--checkpoint-every and --time-limit need --checkpoint";
    if (call->action == FQF_ACTION_RUN && job->command == FQF_COMMAND_VERIFY && !call->factors)
        return "verify needs --factors RESULT.json";
    if (is_dash(call->factors) && !call->expression && (!call->file || is_dash(call->file)))
        return "the polynomial and --factors cannot both come from standard input";
    if (same_file(call->output, call->stats))
        return "--output and --stats name the same file";
    if (is_overwritten(call, call->file) || is_overwritten(call, call->factors))
        return "the input file would be overwritten";
    if (call->action == FQF_ACTION_PLAN && call->format > FQF_OUTPUT_JSON)
        return "plan is written only as text or json";
    return NULL;
}

fqf_call_outline fqf_call_outline_of(int argc, char **argv)
{
    fqf_call call = {0};
    arguments given = {0};
    fqf_error error;
    int set = 0;
    bool runs_job = split(&given, &call, argc, argv, &error) == FQF_OK &&
                    take_words(&given, &call, &set, &error) == FQF_OK &&
                    call.action == FQF_ACTION_RUN;
    return (fqf_call_outline){.runs_job = runs_job, .saves = runs_job && given.values[CHECKPOINT]};
}

fqf_status fqf_call_parse(fqf_call *call, int argc, char **argv, fqf_error *error)
{
    *call = (fqf_call){0};
    arguments given = {0};
    int set = 0;
    fqf_status status = split(&given, call, argc, argv, error);
    if (status != FQF_OK || call->action != FQF_ACTION_RUN)
        return status;
    status = take_words(&given, call, &set, error);
    if (status == FQF_OK)
        status = take_values(&given, call, set, error);
    if (status != FQF_OK)
        return status;
    for (size_t i = 0; i < sizeof conflicts / sizeof *conflicts; i++)
        if (given.values[conflicts[i][0]] && given.values[conflicts[i][1]])
            return fqf_fail(error, FQF_BAD_INPUT, "%s cannot be combined with %s",
                            options[conflicts[i][0]].name, options[conflicts[i][1]].name);
    if (misuse(call))
        return fqf_fail(error, FQF_BAD_INPUT, "%s", misuse(call));
    if (!fqf_format_has_result(call->format, &call->job))
        return fqf_fail(error, FQF_BAD_INPUT, "--format %s has no form for the result of %s%s",
                        output_formats[call->format], commands[call->job.command],
                        call->job.max_degree ? " with --max-degree" : "");
    return FQF_OK;
}

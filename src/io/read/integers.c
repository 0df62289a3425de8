/* Expressions over the integers: exponents, and the orders of fields. */
#include "io/read/integers.h"

#include "ring/field_check.h"

/* Holds every order within the limits, and bounds the work of one step. */
#define MOST_BITS (2 * FQF_MAX_ORDER_BITS)

static fmpz *push(fqf_parser *parser)
{
    fqf_integer_stack *stack = &parser->integers;
    if (stack->count == stack->room) {
        stack->values = fqf_grow(parser->heap, stack->values, stack->room + 1, sizeof(fmpz));
        fmpz_init(stack->values + stack->room++);
    }
    return stack->values + stack->count++;
}

static void too_large(fqf_parser *parser, const fqf_step *step)
{
    fqf_parser_fail(parser, step->token, "this integer is above the limit of %ld bits", MOST_BITS);
}

static void not_an_integer(fqf_parser *parser, const fqf_step *step)
{
    fqf_parser_fail(parser, step->token, "expected an integer, but found '%s'",
                    fqf_token_name(step->token).text);
}

static void power(fqf_parser *parser, fmpz *top, const fqf_step *step)
{
    fqf_integer_stack *stack = &parser->integers;
    fmpz_set(stack->base, top);
    fmpz_set(stack->exponent, step->exponent);
    slong bits = fqf_max((slong)fmpz_bits(top) - 1, 1);
    if (fmpz_sgn(step->exponent) < 0)
        fqf_parser_fail(parser, step->token, "a negative power is not an integer");
    else if (fmpz_cmp_si(step->exponent, MOST_BITS / bits) > 0)
        too_large(parser, step);
    else
        fmpz_pow_ui(top, top, fmpz_get_ui(step->exponent));
}

static void combine(fqf_parser *parser, fmpz *left, const fmpz *right, const fqf_step *step)
{
    if (step->kind == FQF_STEP_ADD)
        fmpz_add(left, left, right);
    else if (fmpz_bits(left) + fmpz_bits(right) > 2 * MOST_BITS)
        too_large(parser, step);
    else if (step->kind == FQF_STEP_MULTIPLY)
        fmpz_mul(left, left, right);
    else if (!fmpz_is_zero(right) && fmpz_divisible(left, right))
        fmpz_divexact(left, left, right);
    else
        fqf_parser_fail(parser, step->token, "this quotient is not an integer");
}

static void take(void *state, fqf_parser *parser, const fqf_step *step)
{
    fqf_integer_stack *stack = state;
    stack->is_power = step->kind == FQF_STEP_POWER;
    switch (step->kind) {
    case FQF_STEP_NUMBER:
        if (step->token.end - step->token.start > MOST_BITS / 3)
            too_large(parser, step);
        else
            fqf_token_number(push(parser), step->token);
        break;
    case FQF_STEP_NAME:
        if (fqf_scope_integer(&parser->scope, step->token))
            fmpz_set(push(parser), fqf_scope_integer(&parser->scope, step->token));
        else
            not_an_integer(parser, step);
        break;
    case FQF_STEP_NEGATE:
        fmpz_neg(stack->values + stack->count - 1, stack->values + stack->count - 1);
        break;
    case FQF_STEP_POWER:
        power(parser, stack->values + stack->count - 1, step);
        break;
    case FQF_STEP_ADD:
    case FQF_STEP_MULTIPLY:
    case FQF_STEP_DIVIDE:
        stack->count--;
        combine(parser, stack->values + stack->count - 1, stack->values + stack->count, step);
        break;
    default:
        not_an_integer(parser, step);
    }
}

const fmpz *fqf_parse_integer(fqf_parser *parser, void (*rule)(fqf_parser *))
{
    static const fmpz zero = 0;
    fqf_sink outer = parser->sink;
    parser->sink = (fqf_sink){.take = take, .state = &parser->integers};
    rule(parser);
    parser->sink = outer;
    return parser->status == FQF_OK ? parser->integers.values + --parser->integers.count : &zero;
}

bool fqf_has_only_integers(const fqf_parser *parser, fqf_token start, fqf_token end)
{
    fqf_token token = start;
    while (token.start < end.start && token.kind != ',' && token.kind != '\'' &&
           token.kind != '[' &&
           (token.kind != FQF_TOKEN_NAME ||
            (fqf_scope_integer(&parser->scope, token) && token.start[-1] != '"')))
        token = fqf_token_after(token);
    return start.start < end.start && token.start >= end.start;
}

const fmpz *fqf_try_integer(fqf_parser *parser, fqf_token start, fqf_token end)
{
    if (!fqf_has_only_integers(parser, start, end))
        return NULL;
    fqf_token token = parser->token;
    fqf_error *error = parser->error;
    slong count = parser->integers.count;
    unsigned ambiguities = parser->ambiguities;
    bool saw_minus = parser->saw_minus;
    bool saw_juxtaposition = parser->saw_juxtaposition;
    parser->token = start;
    parser->error = NULL;
    const fmpz *value = fqf_parse_integer(parser, parser->parse_operand);
    bool whole = parser->status == FQF_OK && parser->token.start == end.start;
    parser->status = FQF_OK;
    parser->token = token;
    parser->error = error;
    parser->integers.count = count;
    parser->ambiguities = ambiguities;
    parser->saw_minus = saw_minus;
    parser->saw_juxtaposition = saw_juxtaposition;
    return whole ? value : NULL;
}

/* Rewrites base^exponent with a base that is no perfect power. */
static void take_roots(fmpz_t base, fmpz_t exponent)
{
    if (fmpz_cmp_ui(base, 4) < 0 || fmpz_bits(base) > FQF_MAX_CHARACTERISTIC_BITS)
        return;
    mpz_t number;
    mpz_t root;
    mpz_inits(number, root, NULL);
    fmpz_get_mpz(number, base);
    for (ulong degree = 2; mpz_perfect_power_p(number);) {
        while (!mpz_root(root, number, degree))
            degree = n_nextprime(degree, 1);
        mpz_swap(number, root);
        fmpz_mul_ui(exponent, exponent, degree);
    }
    fmpz_set_mpz(base, number);
    mpz_clears(number, root, NULL);
}

slong fqf_parse_order(fqf_parser *parser, bool pair)
{
    fqf_integer_stack *stack = &parser->integers;
    fqf_token start = parser->token;
    const fmpz *order = fqf_parse_integer(parser, parser->parse_operand);
    if (!stack->is_power) {
        fmpz_set(stack->base, order);
        fmpz_one(stack->exponent);
    }
    take_roots(stack->base, stack->exponent);
    fqf_parser_note_field(parser, start, stack->base, 0);
    if (pair && fqf_parser_accept(parser, ',')) {
        slong inner = parser->status == FQF_OK ? fmpz_get_si(stack->exponent) : 1;
        const fmpz *outer = fqf_parse_integer(parser, parser->parse_operand);
        fmpz_mul_si(stack->exponent, outer, inner);
    }
    if (fmpz_sgn(stack->exponent) <= 0 ||
        fmpz_cmp_si(stack->exponent, FQF_MAX_EXTENSION_DEGREE) > 0)
        fqf_parser_fail(parser, start,
                        "the degree of the extension must be from 1 to the limit of %d",
                        FQF_MAX_EXTENSION_DEGREE);
    return parser->status == FQF_OK ? fmpz_get_si(stack->exponent) : 1;
}

static bool is_field_function(fqf_token token)
{
    static const char *const names[] = {"GF", "FF", "FiniteField", "GaloisField", NULL};
    return fqf_token_is_any(token, names);
}

static bool is_field_letter(fqf_token token)
{
    return fqf_token_is(token, "F") && *token.end == '_';
}

bool fqf_opens_field(fqf_token token)
{
    return is_field_letter(token) ||
           (is_field_function(token) && fqf_token_after(token).kind == '(');
}

void fqf_parse_field(fqf_parser *parser)
{
    fqf_token start = parser->token;
    int closing = 0;
    if (is_field_letter(start)) {
        parser->token = fqf_token_from(start.end + 1);
        closing = fqf_parser_accept(parser, '{') ? '}' : 0;
    } else if (is_field_function(start)) {
        fqf_parser_advance(parser);
        fqf_parser_expect(parser, '(');
        closing = ')';
    }
    slong k = fqf_parse_order(parser, closing == ')');
    if (closing)
        fqf_parser_expect(parser, closing);
    fqf_parser_note_field(parser, start, parser->stated.p, k);
}

bool fqf_opens_suffix(fqf_token token)
{
    static const char *const before_prime[] = {"mod", "bmod", "pmod", "modulo", NULL};
    static const char *const before_field[] = {"in", "over", NULL};
    if (token.kind == '(')
        token = fqf_token_after(token);
    return fqf_token_is_any(token, before_prime) ||
           (fqf_token_is_any(token, before_field) && fqf_opens_field(fqf_token_after(token)));
}

/* The changes that make mutants. */
#include "proof/mutants.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* ---- Statements ---- */

static bool is_name(const char *text)
{
    return isalpha((unsigned char)*text) || *text == '_';
}

static bool is_declaration(const struct syntax *syntax, size_t first)
{
    return is_name(syntax_text(syntax, first)) && !syntax_is(syntax, first, "return goto do") &&
           (is_name(syntax_text(syntax, first + 1)) || syntax_is(syntax, first + 1, "*"));
}

void mutate_statement(struct mutator *mutator, const struct statement *statement)
{
    const struct syntax *syntax = &mutator->syntax;
    const size_t first = statement->first;

    /* Without its last return a function gives rubbish, which would test nothing. */
    if (!is_declaration(syntax, first) &&
        !(statement->ends_function && syntax_is(syntax, first, "return")))
        mutator_add(mutator, MUTATION_DROP, first, statement->last, ";");

    if (statement->previous == 0 || syntax_is(syntax, first, "return break continue goto"))
        return;
    OWNED char *earlier = syntax_slice(syntax, statement->previous, first - 1);
    OWNED char *later = syntax_slice(syntax, first, statement->last);
    /* A declaration with no call in it does the same wherever it stands. */
    if ((!is_declaration(syntax, first) || strchr(later, '(')) &&
        (!is_declaration(syntax, statement->previous) || strchr(earlier, '(')))
        mutator_add(mutator, MUTATION_SWAP, statement->previous, statement->last, "%s %s", later,
                    earlier);
}

/* The condition is still evaluated, since it often holds the atomic. */
static void mutate_condition(struct mutator *mutator, size_t keyword)
{
    const struct syntax *syntax = &mutator->syntax;
    const size_t close = syntax->lexemes[keyword + 1].partner;
    OWNED char *condition = syntax_slice(syntax, keyword + 1, close);

    if (syntax_is(syntax, keyword, "if")) {
        mutator_add(mutator, MUTATION_BRANCH, keyword + 1, close, "(%s || 1)", condition);
        mutator_add(mutator, MUTATION_BRANCH, keyword + 1, close, "(%s && 0)", condition);
        return;
    }
    const bool ends_do = syntax_is(syntax, close + 1, ";");
    if (!ends_do)
        mutator_add(mutator, MUTATION_ONCE, keyword, keyword, "if");
    mutator_add(mutator, ends_do ? MUTATION_ONCE : MUTATION_BRANCH, keyword + 1, close, "(%s && 0)",
                condition);
}

/* ---- Single words and signs ---- */

static const struct {
    const char *from;
    const char *to;
    enum mutation mutation;
} substitutions[] = {
    {"memory_order_acquire", "memory_order_relaxed", MUTATION_ORDER},
    {"memory_order_consume", "memory_order_relaxed", MUTATION_ORDER},
    {"memory_order_release", "memory_order_relaxed", MUTATION_ORDER},
    {"memory_order_acq_rel", "memory_order_acquire memory_order_release", MUTATION_ORDER},
    {"atomic_compare_exchange_strong", "atomic_compare_exchange_weak", MUTATION_WEAK},
    {"atomic_compare_exchange_strong_explicit", "atomic_compare_exchange_weak_explicit",
     MUTATION_WEAK},
    {"atomic_fetch_add_explicit", "atomic_fetch_sub_explicit", MUTATION_ARITHMETIC},
    {"atomic_fetch_sub_explicit", "atomic_fetch_add_explicit", MUTATION_ARITHMETIC},
    {"atomic_fetch_or_explicit", "atomic_exchange_explicit", MUTATION_ARITHMETIC},
    {"atomic_fetch_and_explicit", "atomic_exchange_explicit", MUTATION_ARITHMETIC},
    {"true", "false", MUTATION_CONSTANT},
    {"false", "true", MUTATION_CONSTANT},
    {"CLOCK_MONOTONIC", "CLOCK_REALTIME", MUTATION_CONSTANT},
    {"ETIMEDOUT", "EINTR EAGAIN", MUTATION_CONSTANT},
    {"EAGAIN", "EINTR", MUTATION_CONSTANT},
    {"EINTR", "EAGAIN", MUTATION_CONSTANT},
    {"EOWNERDEAD", "0", MUTATION_CONSTANT},
    {"FUTEX_WAITERS", "0", MUTATION_CONSTANT},
    {"FUTEX_OWNER_DIED", "0", MUTATION_CONSTANT},
    {"FUTEX_BITSET_MATCH_ANY", "0", MUTATION_CONSTANT},
    {"FUTEX_WAIT_BITSET", "FUTEX_WAIT", MUTATION_CONSTANT},
    {"FUTEX_WAIT_BITSET_PRIVATE", "FUTEX_WAIT_PRIVATE", MUTATION_CONSTANT},
    {"INT_MAX", "1", MUTATION_WAKE_ONE},
    {"INT32_MAX", "1", MUTATION_WAKE_ONE},
    {"==", "!= > <", MUTATION_COMPARE},
    {"!=", "== > <", MUTATION_COMPARE},
    {"<", "<= >=", MUTATION_COMPARE},
    {"<=", "< >", MUTATION_COMPARE},
    {">", ">= <=", MUTATION_COMPARE},
    {">=", "> <", MUTATION_COMPARE},
    {"&&", "||", MUTATION_COMPARE},
    {"||", "&&", MUTATION_COMPARE},
    {"!", "!!", MUTATION_COMPARE},
    {"+", "-", MUTATION_ARITHMETIC},
    {"-", "+", MUTATION_ARITHMETIC},
    {"++", "--", MUTATION_ARITHMETIC},
    {"--", "++", MUTATION_ARITHMETIC},
    {"+=", "-= =", MUTATION_ARITHMETIC},
    {"-=", "+= =", MUTATION_ARITHMETIC},
    {"|", "&", MUTATION_ARITHMETIC},
    {"|=", "&= =", MUTATION_ARITHMETIC},
    {"%", "/", MUTATION_ARITHMETIC},
    {"/", "%", MUTATION_ARITHMETIC},
    {"~", "+", MUTATION_ARITHMETIC},
};

static void substitute(struct mutator *mutator, size_t index, enum mutation mutation,
                       const char *choices)
{
    OWNED_STRINGS struct strings words = {0};

    strings_add_words(&words, choices);
    for (size_t i = 0; i < words.count; i++)
        mutator_add(mutator, mutation, index, index, "%s", words.items[i]);
}

static void mutate_number(struct mutator *mutator, size_t index)
{
    const char *text = syntax_text(&mutator->syntax, index);
    char *suffix = NULL;
    const unsigned long long value = strtoull(text, &suffix, 0);

    mutator_add(mutator, MUTATION_CONSTANT, index, index, "%llu%s", value + 1, suffix);
    if (value > 0)
        mutator_add(mutator, MUTATION_CONSTANT, index, index, "%llu%s", value - 1, suffix);
}

/* Each other constant of the same enum; for one that stands alone, its neighbours in value. */
static void mutate_enum_constant(struct mutator *mutator, size_t index)
{
    const struct syntax *syntax = &mutator->syntax;
    const char *name = syntax_text(syntax, index);
    const size_t earlier_count = mutator->mutants.count;
    unsigned enumeration = 0;

    for (size_t i = 0; i < index; i++)
        if (syntax->lexemes[i].enumeration && text_equal(syntax_text(syntax, i), name))
            enumeration = syntax->lexemes[i].enumeration;
    if (enumeration == 0)
        return;
    for (size_t i = 0; i < index; i++)
        if (syntax->lexemes[i].enumeration == enumeration &&
            !text_equal(syntax_text(syntax, i), name))
            mutator_add(mutator, MUTATION_CONSTANT, index, index, "%s", syntax_text(syntax, i));
    if (mutator->mutants.count == earlier_count)
        mutator_add(mutator, MUTATION_CONSTANT, index, index, "(%s + 1)", name);
}

/* ---- Atomics and futex calls ---- */

/* Each half keeps the part of the order that applies to it, so only the atomicity is lost. */
const char split_macros[] =
    "#define LOAD_HALF(o) (o == memory_order_release ? memory_order_relaxed : \\\n"
    "    o == memory_order_acq_rel ? memory_order_acquire : o)\n"
    "#define STORE_HALF(o) (o == memory_order_acquire ? memory_order_relaxed : \\\n"
    "    o == memory_order_acq_rel ? memory_order_release : o)\n"
    "#define SPLIT(p, next, o) ({ __auto_type old_ = atomic_load_explicit(p, LOAD_HALF(o)); \\\n"
    "    atomic_store_explicit(p, next, STORE_HALF(o)); old_; })\n"
    "#define split_exchange(p, v, o) SPLIT(p, v, o)\n"
    "#define split_fetch_add(p, v, o) SPLIT(p, old_ + (v), o)\n"
    "#define split_fetch_sub(p, v, o) SPLIT(p, old_ - (v), o)\n"
    "#define split_fetch_or(p, v, o) SPLIT(p, old_ | (v), o)\n"
    "#define split_fetch_and(p, v, o) SPLIT(p, old_ & (v), o)\n"
    "#define split_fetch_xor(p, v, o) SPLIT(p, old_ ^ (v), o)\n"
    "#define split_compare_exchange_strong(p, e, v, o, failure) ({ \\\n"
    "    __auto_type old_ = atomic_load_explicit(p, LOAD_HALF(o)); _Bool same_ = old_ == *(e); \\\n"
    "    if (same_) atomic_store_explicit(p, v, STORE_HALF(o)); else *(e) = old_; same_; })\n"
    "#define split_compare_exchange_weak split_compare_exchange_strong\n"
    "#line 1\n";

/* The strongest order below seq_cst that the operation can have. */
static const char *next_weaker(const char *operation)
{
    if (text_starts_with(operation, "load"))
        return "memory_order_acquire";
    return text_starts_with(operation, "store") ? "memory_order_release" : "memory_order_acq_rel";
}

static void mutate_atomic(struct mutator *mutator, size_t name, size_t close, const char *arguments)
{
    const struct syntax *syntax = &mutator->syntax;
    OWNED char *operation = text_copy(syntax_text(syntax, name) + strlen("atomic_"));
    const bool is_cas = text_starts_with(operation, "compare_exchange");
    const bool is_rmw =
        is_cas || text_starts_with(operation, "exchange") || text_starts_with(operation, "fetch_");
    const bool is_implicit = !text_ends_with(operation, "_explicit") &&
                             (is_rmw || text_lists_word("load store", operation));
    const char *const orders[] = {next_weaker(operation), "memory_order_relaxed"};
    const char *on_failure = is_cas ? ", memory_order_relaxed" : "";

    for (size_t k = 0; k < COUNT_OF(orders) && !text_equal(operation, "signal_fence"); k++) {
        if (is_implicit)
            mutator_add(mutator, MUTATION_ORDER, name, close, "atomic_%s_explicit(%s, %s%s)",
                        operation, arguments, orders[k], on_failure);
        for (size_t i = name; i < close; i++)
            if (syntax_is(syntax, i, "memory_order_seq_cst"))
                substitute(mutator, i, MUTATION_ORDER, orders[k]);
    }
    text_replace(&operation, "_explicit", "");
    if (is_rmw)
        mutator_add(mutator, MUTATION_SPLIT, name, close, "split_%s(%s%s%s)", operation, arguments,
                    is_implicit ? ", memory_order_seq_cst" : "", is_implicit ? on_failure : "");
}

static void mutate_call(struct mutator *mutator, size_t name)
{
    const struct syntax *syntax = &mutator->syntax;
    const size_t close = syntax->lexemes[name + 1].partner;
    size_t comma = name + 2;

    if (close <= comma)
        return;
    OWNED char *arguments = syntax_slice(syntax, name + 2, close - 1);
    if (text_starts_with(syntax_text(syntax, name), "atomic_"))
        mutate_atomic(mutator, name, close, arguments);

    while (comma < close && !syntax_is(syntax, comma, ","))
        comma = syntax->lexemes[comma].partner + 1;
    if (!syntax_is(syntax, name, "sys_futex_wait sys_futex_wake") || comma + 1 >= close)
        return;
    OWNED char *word = syntax_slice(syntax, name + 2, comma);
    OWNED char *value = syntax_slice(syntax, comma + 1, close - 1);
    mutator_add(mutator, MUTATION_PRIVATE, name, close,
                "sys_futex(%s FUTEX_%s_PRIVATE, %s, 0, 0, 0)", word,
                syntax_is(syntax, name, "sys_futex_wait") ? "WAIT" : "WAKE", value);
}

static void mutate_futex_command(struct mutator *mutator, size_t index)
{
    const char *name = syntax_text(&mutator->syntax, index);

    if (text_ends_with(name, "_PRIVATE"))
        mutator_add(mutator, MUTATION_PRIVATE, index, index, "%.*s",
                    (int)(strlen(name) - strlen("_PRIVATE")), name);
    else if (text_lists_word(
                 "WAIT WAKE WAIT_BITSET WAKE_BITSET REQUEUE CMP_REQUEUE WAKE_OP LOCK_PI "
                 "TRYLOCK_PI UNLOCK_PI 32",
                 name + strlen("FUTEX_")))
        mutator_add(mutator, MUTATION_PRIVATE, index, index, "(%s | FUTEX_PRIVATE_FLAG)", name);
}

void mutate_lexeme(struct mutator *mutator, size_t index)
{
    const struct syntax *syntax = &mutator->syntax;
    const char *text = syntax_text(syntax, index);
    const bool opens = syntax_is(syntax, index + 1, "(");

    for (size_t i = 0; i < COUNT_OF(substitutions); i++)
        if (text_equal(text, substitutions[i].from))
            substitute(mutator, index, substitutions[i].mutation, substitutions[i].to);
    if (isdigit((unsigned char)*text))
        mutate_number(mutator, index);
    else if (opens && syntax_is(syntax, index, "if while"))
        mutate_condition(mutator, index);
    else if (opens)
        mutate_call(mutator, index);
    else if (text_starts_with(text, "FUTEX_"))
        mutate_futex_command(mutator, index);
    else
        mutate_enum_constant(mutator, index);
}

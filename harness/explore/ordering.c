/*
 * Memory holds each location's newest value. A write may choose to let the value that it replaces
 * linger, and a task that does not know of the replacement may then read it. Choosing at the
 * write keeps the history of a location out of the state.
 */
#include "explore/ordering.h"

#include "explore/facts.h"
#include "explore/memory.h"
#include "explore/step.h"

enum {
    NEWEST = SCENARIO_MAX_STALE, /* in place of a lingering slot */
    READS_OF_ONE_STALE_VALUE = 2,
};

static uint32_t self(void)
{
    return current_task->index;
}

static bool stale_values_allowed(void)
{
    return active_scenario->faults.stale_values != 0;
}

/* Coherence: having seen `slot`, the task can never again see an older value. */
static void learn_older_values_are_gone(const struct location *location, uint32_t slot,
                                        uint32_t order)
{
    if (world.used.stale_values == 0)
        return;
    const holders who =
        HOLDER_LEARNER(self()) | (order == memory_order_seq_cst ? HOLDER_SEQ_CST : 0);
    FOR_EACH_FACT (fact) {
        if (fact->kind == FACT_OVERWRITTEN && fact->slot < slot &&
            places_overlap(location->place, location->size, fact->place, fact->size))
            fact->known |= who;
    }
}

static void read_value(const struct location *location, uint32_t slot, uint32_t order)
{
    const holders message = slot == NEWEST ? locations_overlapping(location->place, location->size)
                                           : HOLDER_LINGERING(slot);
    facts_pass(message, order_acquires(order) ? HOLDER_LEARNER(self()) : HOLDER_UNFENCED(self()));
    learn_older_values_are_gone(location, slot, order);
}

static bool may_see(const struct fact *fact, const struct location *location, uint32_t order)
{
    const holders bound =
        HOLDER_TASK(self()) | (order == memory_order_seq_cst ? HOLDER_SEQ_CST : 0);
    return fact->kind == FACT_OVERWRITTEN && fact->place == location->place &&
           fact->size == location->size && (fact->known & bound) == 0 &&
           facts.lingering[fact->slot].reads < READS_OF_ONE_STALE_VALUE;
}

static bool fits(const struct operation *operation, const struct lingering *lingering)
{
    if (operation->kind == OP_STORE)
        return lingering->overwritten_by_store;
    return operation->kind == OP_LOAD || lingering->value != operation->expected;
}

/* Which value a load or CAS reads, or a store comes just after. */
static uint32_t choose_value(const struct operation *operation, struct location *location,
                             uint32_t order)
{
    const bool stores = operation->kind == OP_STORE;
    if (stores)
        learn(&location->stored_to);
    else
        learn(order == memory_order_seq_cst ? &location->read_seq_cst : &location->read_weakly);
    FOR_EACH_FACT (fact) {
        if (may_see(fact, location, order) && fits(operation, &facts.lingering[fact->slot]) &&
            step_choose(stores ? CHOICE_BEHIND : CHOICE_STALE, fact->slot)) {
            facts.lingering[fact->slot].reads++;
            world.saw_stale = true;
            return fact->slot;
        }
    }
    return NEWEST;
}

static void offer_to_linger(const struct operation *operation, const struct location *location,
                            uint64_t value)
{
    const bool stores = operation->kind == OP_STORE;
    const bool could_be_seen = location->read_weakly || (stores && location->stored_to) ||
                               (location->read_seq_cst && operation->order != memory_order_seq_cst);
    const uint32_t slot = world.used.stale_values;
    if (!could_be_seen || slot >= active_scenario->faults.stale_values ||
        slot >= SCENARIO_MAX_STALE || !step_choose(CHOICE_LINGER, 0))
        return;
    world.used.stale_values++;
    facts.lingering[slot] = (struct lingering){.value = value, .overwritten_by_store = stores};
    facts_pass(locations_overlapping(location->place, location->size), HOLDER_LINGERING(slot));
    facts_add(FACT_OVERWRITTEN, location->place, location->size, 0)->slot = (uint8_t)slot;
}

/* A store ends the release sequences here, except, as C11 has it, the storing task's own. */
static void end_release_sequences(struct location *location, uint32_t order)
{
    if (!order_releases(order))
        learn(&location->stored_weakly);
    bool continues_own = false;
    FOR_EACH_FACT (fact) {
        if (fact->kind != FACT_RELEASED_BY || fact->place != location->place)
            continue;
        if (fact->slot == self())
            continues_own = true;
        else
            facts_drop(fact);
    }
    const holders ended = locations_within(location->place, location->size);
    FOR_EACH_FACT (fact) {
        if (!continues_own || (fact->known & HOLDER_TASK(self())) == 0)
            fact->known &= ~ended;
    }
}

static void head_release_sequence(const struct location *location)
{
    FOR_EACH_FACT (fact) {
        if (fact->kind == FACT_RELEASED_BY && fact->place == location->place &&
            fact->slot == self())
            return;
    }
    facts_add(FACT_RELEASED_BY, location->place, location->size, 0)->slot = (uint8_t)self();
}

static void write_value(struct location *location, uint32_t order)
{
    learn_older_values_are_gone(location, NEWEST, order);
    FOR_EACH_FACT (fact) {
        /* A lingering value of another width would have to be mixed with this one. */
        if (fact->kind == FACT_OVERWRITTEN && fact->size != location->size &&
            places_overlap(location->place, location->size, fact->place, fact->size))
            facts_drop(fact);
    }
    facts_pass(order_releases(order) ? HOLDER_TASK(self()) : HOLDER_FENCED(self()),
               location_holder(location));
    if (order_releases(order) && location->stored_weakly)
        head_release_sequence(location);
}

static bool fails_weakly(const struct operation *operation)
{
    if (!operation->weak || world.used.weak_failures >= active_scenario->faults.weak_failures ||
        !step_choose(CHOICE_WEAK, 0))
        return false;
    world.used.weak_failures++;
    return true;
}

static bool would_write(const struct operation *operation, uint64_t before)
{
    return operation->kind == OP_CAS ? before == operation->expected : operation->kind != OP_LOAD;
}

/* Decides what the operation sees, and orders it. Returns whether it writes the newest value. */
static bool order_atomic(const struct operation *operation, uint32_t place, struct effect *effect)
{
    struct location *location = location_at(place, operation->size);
    const bool stores = operation->kind == OP_STORE;
    const uint32_t order_unless_written =
        operation->kind == OP_CAS ? operation->failure_order : operation->order;
    uint32_t slot = NEWEST;
    if (stale_values_allowed() && (!operation_is_rmw(operation) || operation->kind == OP_CAS))
        slot = choose_value(operation, location, order_unless_written);
    if (slot != NEWEST)
        effect->before = facts.lingering[slot].value;
    effect->wrote = would_write(operation, effect->before) && !fails_weakly(operation);

    const uint32_t order = effect->wrote ? operation->order : order_unless_written;
    if (!stores)
        read_value(location, slot, order);
    races_atomic(place, operation->size, effect->wrote, location->accessed_plainly);
    if (!effect->wrote)
        return false;
    if (slot != NEWEST) {
        learn_older_values_are_gone(location, slot + 1, order);
        return false;
    }
    if (stale_values_allowed())
        offer_to_linger(operation, location, effect->before);
    if (stores)
        end_release_sequences(location, order);
    write_value(location, order);
    return true;
}

static void overwrite(void *address, uint32_t size, uint64_t value)
{
    if (value_read(address, size) == value)
        return;
    value_write(address, size, value);
    world_stir_spinners();
    step.quiet = false;
}

uint64_t ordering_atomic(const struct operation *operation, struct effect *effect)
{
    const uint32_t size = operation->size;
    const uint32_t place = memory_access(operation->address, size, operation->kind != OP_LOAD);
    effect->before = value_read(operation->address, size);
    bool overwrites = effect->wrote = would_write(operation, effect->before);
    if (self() != MAIN_TASK && place != NO_PLACE)
        overwrites = order_atomic(operation, place, effect);

    effect->after = effect->wrote ? operation_apply(operation, effect->before) : effect->before;
    if (overwrites)
        overwrite(operation->address, size, effect->after);
    if (operation->kind != OP_CAS)
        return operation->kind == OP_STORE ? 0 : effect->before;
    if (!effect->wrote) {
        memory_access(operation->second, size, true);
        value_write(operation->second, size, effect->before);
    }
    return effect->wrote;
}

void ordering_fence(memory_order order)
{
    if (self() == MAIN_TASK)
        return;
    if (order_acquires(order))
        facts_pass(HOLDER_UNFENCED(self()), HOLDER_TASK(self()));
    if (order == memory_order_seq_cst && world.used.stale_values != 0) {
        FOR_EACH_FACT (fact) {
            if (fact->kind == FACT_OVERWRITTEN &&
                (fact->known & (HOLDER_SEQ_CST | HOLDER_TASK(self()))) != 0)
                fact->known |= HOLDER_SEQ_CST | HOLDER_LEARNER(self());
        }
    }
    if (order_releases(order))
        facts_pass(HOLDER_TASK(self()), HOLDER_FENCED(self()));
}

uint32_t ordering_kernel_read(const void *word)
{
    const uint32_t place = memory_access(word, sizeof(uint32_t), false);
    if (self() != MAIN_TASK && place != NO_PLACE)
        read_value(location_at(place, sizeof(uint32_t)), NEWEST, memory_order_acquire);
    return (uint32_t)value_read(word, sizeof(uint32_t));
}

void ordering_kernel_write(void *word, uint32_t value)
{
    const uint32_t place = memory_access(word, sizeof value, true);
    if (self() != MAIN_TASK)
        write_value(location_at(place, sizeof value), memory_order_seq_cst);
    overwrite(word, sizeof value, value);
}

void ordering_hand_over(uint32_t task)
{
    if (self() != MAIN_TASK)
        facts_pass(HOLDER_TASK(self()), HOLDER_LEARNER(task));
}

static holders gate_holder(const void *gate)
{
    return location_holder(location_at(memory_place(gate), sizeof(struct gate)));
}

void ordering_open_gate(const void *gate)
{
    if (self() != MAIN_TASK)
        facts_pass(HOLDER_TASK(self()), gate_holder(gate));
}

void ordering_pass_gate(const void *gate)
{
    if (self() != MAIN_TASK)
        facts_pass(gate_holder(gate), HOLDER_LEARNER(self()));
}

package io.unheap.facade;

import io.unheap.algorithm.Core;
import io.unheap.algorithm.Results;
import io.unheap.collections.EntryConsumer;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;
import java.util.Objects;
import java.util.function.LongConsumer;

/**
 * What queues, stacks, deques and priority queues share: adding an element and taking or reading the next, with the retries
 * at the budget. Each takes the core's operation as a lambda that captures nothing, so it costs no heap.
 *
 * <p>The lambda does deepen the call, which can stop HotSpot inlining the native accesses below it. So the hottest methods make
 * their first attempt themselves, and come here only to retry.
 *
 * @param <C> the kind of core
 */
abstract class ElementFacade<C extends Core> extends Facade<C> {
    /** Adds an element, and returns false if the structure is at its capacity. Only a priority queue uses the key. */
    interface Adder<C> {
        boolean add(C core, Guard guard, long key, long value);
    }

    /** Reads or removes the next element, leaving it in {@link Results}, and returns whether there is one. */
    interface Finder<C> {
        boolean find(C core, Guard guard);
    }

    ElementFacade(Instance<C> instance) {
        super(instance);
    }

    /** Adds an element. At the budget it throws if told to, and otherwise returns false. */
    final boolean add(Adder<C> adder, long key, long value, boolean throwsAtBudget) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                return adder.add(core, guard, key, value);
            } catch (MemoryBudgetException full) {
                if (throwsAtBudget) {
                    recoverOrThrow(gate, full, attempt);
                } else if (!gate.recover(attempt)) {
                    gate.recordRefusal();
                    return false;
                }
            }
        }
    }

    final long valueOrDefault(Finder<C> finder, long fallback) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                return finder.find(core, guard) ? Results.value(guard) : fallback;
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
    }

    final boolean passValue(Finder<C> finder, LongConsumer action) {
        return pass(finder, Objects.requireNonNull(action, "action"), false);
    }

    final boolean passEntry(Finder<C> finder, EntryConsumer action) {
        return pass(finder, Objects.requireNonNull(action, "action"), true);
    }

    /** The action runs outside the gate, so that its own {@link MemoryBudgetException} is not retried as ours. */
    private boolean pass(Finder<C> finder, Object action, boolean withKey) {
        for (int attempt = 0; ; attempt++) {
            long key;
            long value;
            try (Guard guard = gate.enter()) {
                if (!finder.find(core, guard)) {
                    return false;
                }
                key = Results.key(guard);
                value = Results.value(guard);
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
                continue;
            }
            if (withKey) {
                ((EntryConsumer) action).accept(key, value);
            } else {
                ((LongConsumer) action).accept(value);
            }
            return true;
        }
    }

    final boolean finds(Finder<C> finder) {
        return pass(finder, (LongConsumer) value -> {}, false);
    }

    /** Removes the elements that are there now. They are counted first, so that a busy producer cannot keep it going. */
    final void removeAll(Finder<C> remover) {
        for (long left = size(); left > 0 && finds(remover); ) {
            left--;
        }
    }
}

package io.unheap.papers.stack;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.StackCore;
import io.unheap.collections.Progress;
import io.unheap.defaults.stack.TreiberStack;
import io.unheap.defaults.stack.TreiberStack.Attempt;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;
import java.util.Map;

/**
 * The elimination-backoff stack of Hendler, Shavit and Yerushalmi (2004): a {@link TreiberStack}, with its nodes, whose
 * backoff is a visit to an {@link EliminationLayer}. An operation alternates between the two until one completes it.
 */
public final class EliminationStack implements StackCore {
    public static final Declaration<StackCore> DECLARATION = Declaration.of(
            Progress.LOCK_FREE, EliminationLayer.PARTNER_SLOT + 1, (guard, options) -> new EliminationStack(guard));

    private final TreiberStack central;
    private final EliminationLayer layer;

    private EliminationStack(Guard guard) {
        central = new TreiberStack(guard);
        try {
            layer = new EliminationLayer(guard);
        } catch (MemoryBudgetException full) {
            central.destroy(guard);
            throw full;
        }
    }

    @Override
    public void push(Guard guard, long value) {
        long cell = central.newNode(guard, value);
        for (int failures = 0; !central.tryPush(guard, cell); failures++) { // P1, S23
            if (layer.visit(guard, cell, failures)) { // P2
                return;
            }
        }
    }

    @Override
    public boolean pop(Guard guard) {
        Attempt attempt;
        for (int failures = 0; (attempt = central.tryPop(guard)) == Attempt.LOST; failures++) {
            if (layer.visit(guard, NULL, failures)) {
                return true;
            }
        }
        return attempt == Attempt.POPPED;
    }

    @Override
    public long size(Guard guard) {
        return central.size(guard);
    }

    @Override
    public Map<String, Long> counters(Guard guard) {
        return Map.of("eliminations", layer.eliminations());
    }

    @Override
    public void destroy(Guard guard) {
        layer.destroy(guard);
        central.destroy(guard);
    }
}

package io.unheap.ring;

import io.unheap.core.Instance;
import io.unheap.core.QueueCore;
import io.unheap.core.QueueFacade;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.function.LongConsumer;

/**
 * A {@link LongRing} with short cuts. A poll takes no guard: it reads the slot, validates that the ring was still open,
 * and moves the head. An offer writes to native memory, so it always takes one.
 */
public final class LongRingFacade extends QueueFacade {
    private final LongRing ring;

    private LongRingFacade(Instance<QueueCore> instance, LongRing ring) {
        super(instance);
        this.ring = ring;
    }

    /** Returns the facade for a ring: this one where reads need no guard, and otherwise the common one. */
    public static QueueFacade of(Instance<QueueCore> instance) {
        return instance.core() instanceof LongRing ring && ring.allowsUnguardedReads
                ? new LongRingFacade(instance, ring)
                : new QueueFacade(instance);
    }

    @Override
    public boolean offer(long value) {
        try (Guard guard = gate.enter()) {
            return ring.offer(guard, value);
        }
    }

    @Override
    public long pollOrDefault(long fallback) {
        LongRing source = ring;
        long position = source.head;
        if (source.isReady(position)) {
            long value = Words.touch(source.valueAt(position));
            if (tryTake(source, position)) {
                return value;
            }
        }
        return super.pollOrDefault(fallback);
    }

    @Override
    public boolean poll(LongConsumer action) {
        Objects.requireNonNull(action, "action");
        LongRing source = ring;
        long position = source.head;
        if (source.isReady(position)) {
            long value = Words.touch(source.valueAt(position));
            if (tryTake(source, position)) {
                action.accept(value);
                return true;
            }
        }
        return super.poll(action);
    }

    private boolean tryTake(LongRing source, long position) {
        VarHandle.acquireFence(); // the value was read before the gate is seen open
        return !gate.isClosed() && source.tryTake(position, 1);
    }
}

package io.unheap.reclaim;

import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.alloc.Allocator;
import io.unheap.memory.alloc.Region;

/**
 * A domain's address range and its allocator.
 *
 * @param noRoom thrown inside operations, which are then retried; a caller sees the fuller {@link Gate#refusal()}
 */
record DomainMemory(Region region, Allocator allocator, MemoryBudgetException noRoom) {
    DomainMemory(Region region, Allocator allocator, long maxBytes) {
        this(region, allocator, new NoRoom(maxBytes));
    }

    private static final class NoRoom extends MemoryBudgetException {
        private static final long serialVersionUID = 1;

        NoRoom(long maxBytes) {
            super("No room within maxBytes of " + maxBytes, false);
        }
    }
}

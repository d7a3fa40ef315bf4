package io.unheap.memory.alloc;

import io.unheap.os.VirtualMemory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Addresses reserved from the system. A range is never unmapped: closing frees its memory and keeps the addresses for the
 * next region that fits. So a reader that validates afterwards can never fault, however late it is.
 */
record Range(long address, long bytes) {
    private static final List<Range> VACANT = new ArrayList<>();

    /** Returns a range whose first {@code bytes} are zeroed and writable. */
    static Range occupy(long bytes) {
        synchronized (VACANT) {
            Optional<Range> best =
                    VACANT.stream().filter(range -> range.bytes >= bytes).min(Comparator.comparingLong(Range::bytes));
            if (best.isPresent()) {
                VirtualMemory.reoccupy(best.get().address, bytes);
                VACANT.remove(best.get());
                return best.get();
            }
        }
        return new Range(VirtualMemory.reserve(bytes), bytes);
    }

    void vacate() {
        VirtualMemory.vacate(address, bytes);
        synchronized (VACANT) {
            VACANT.add(this);
        }
    }
}

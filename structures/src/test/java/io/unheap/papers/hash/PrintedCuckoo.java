package io.unheap.papers.hash;

import io.unheap.memory.Words;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Nguyen and Tsigas's table as printed, less its misprints, to show the faults that {@link CuckooMap} repairs. Only the
 * slots are native words, so that a thread can be frozen at each; entries are never freed. It relocates along paths of
 * one step, and looks for a key in one round, which is exact in schedules that move nothing during a query.
 */
final class PrintedCuckoo {
    private static final long MARK = 1;
    private static final long TICK = 1L << 32;
    private static final long COUNTER = -TICK;

    private record Entry(long key, long value) {}

    private final CuckooSlots slots;
    private final List<Entry> entries = new CopyOnWriteArrayList<>(List.of(new Entry(0, 0)));

    PrintedCuckoo(CuckooSlots slots) {
        this.slots = slots;
        Words.zero(slots.at(0), 2L * slots.side() * Long.BYTES);
    }

    private static int id(long word) {
        return (int) word >>> 1;
    }

    private boolean holds(long word, long key) {
        return id(word) != 0 && entries.get(id(word)).key() == key;
    }

    long search(long key, long fallback) {
        for (long link : new long[] {slots.primary(key), slots.secondary(key)}) {
            long word = Words.getVolatile(link);
            if (holds(word, key)) {
                return entries.get(id(word)).value();
            }
        }
        return fallback;
    }

    private long[] find(long key) {
        while (true) {
            long first = Words.getVolatile(slots.primary(key));
            long second = Words.getVolatile(slots.secondary(key));
            if (((first | second) & MARK) == 0) {
                if (holds(first, key) && holds(second, key)) {
                    Words.compareAndSet(slots.secondary(key), second, second & COUNTER); // 60
                }
                return new long[] {first, second};
            }
            helpRelocate((first & MARK) != 0 ? slots.primary(key) : slots.secondary(key));
        }
    }

    void insert(long key, long value) {
        Entry entry = new Entry(key, value);
        entries.add(entry);
        long pointer = (long) entries.lastIndexOf(entry) << 1;
        while (true) {
            long[] found = find(key);
            int side = holds(found[0], key) ? 0 : holds(found[1], key) || id(found[0]) != 0 ? 1 : 0;
            if (id(found[side]) == 0 || holds(found[side], key)) {
                long link = side == 0 ? slots.primary(key) : slots.secondary(key);
                if (Words.compareAndSet(link, found[side], (found[side] & COUNTER) | pointer)) { // 81, 85, 89
                    return;
                }
            } else if (Words.compareAndSet(slots.primary(key), found[0], found[0] | MARK)) { // 161
                helpRelocate(slots.primary(key));
            }
        }
    }

    void remove(long key) {
        while (true) {
            long[] found = find(key);
            if (holds(found[0], key)) {
                if (Words.compareAndSet(slots.primary(key), found[0], found[0] & COUNTER)) { // 103
                    return;
                }
            } else if (!holds(found[1], key)
                    || (Words.getVolatile(slots.primary(key)) == found[0] // 106
                            && Words.compareAndSet(slots.secondary(key), found[1], found[1] & COUNTER))) {
                return;
            }
        }
    }

    private void helpRelocate(long source) {
        for (long word; ((word = Words.getVolatile(source)) & MARK) != 0; ) {
            long key = entries.get(id(word)).key();
            long destination = source == slots.primary(key) ? slots.secondary(key) : slots.primary(key);
            long occupant = Words.getVolatile(destination); // 165
            if (id(occupant) == 0) {
                long counter = Math.max(word & COUNTER, occupant & COUNTER) + TICK;
                if (Words.getVolatile(source) == word // 168
                        && Words.compareAndSet(destination, occupant, counter | ((long) id(word) << 1))) { // 170
                    Words.compareAndSet(source, word, (word & COUNTER) + TICK); // 171
                }
            } else if (id(occupant) == id(word)) {
                Words.compareAndSet(source, word, (word & COUNTER) + TICK); // 175
            } else {
                Words.compareAndSet(source, word, (word & ~MARK) + TICK); // 177
            }
        }
    }
}

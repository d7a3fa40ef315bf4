package io.unheap.reclaim.presence;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Resident records by thread id. No {@code ThreadLocal} is involved, so nothing outlives the domain. This is only a cache
 * of the {@link Roster}: a thread that misses here searches that.
 */
public final class Residents {
    /** The length of {@link #shortcuts()}, a power of two. */
    public static final int SHORTCUTS = 256;

    private static final int MIN_TABLE = 64;
    private static final VarHandle SHORTCUT = MethodHandles.arrayElementVarHandle(Participant[].class);

    private final @Nullable Participant[] shortcuts = new @Nullable Participant[SHORTCUTS];
    /** Probed linearly, and replaced as a whole. */
    private volatile @Nullable Participant[] table = new @Nullable Participant[MIN_TABLE];

    Residents() {}

    /**
     * Returns, for each remainder of a thread id, a resident that had it. A gate keeps the array and looks there first,
     * which takes the fewest loads. It must not write there.
     */
    public @Nullable Participant[] shortcuts() {
        return shortcuts;
    }

    /** Returns the thread's resident record if the table has it. */
    public @Nullable Participant find(long thread) {
        @Nullable Participant[] residents = table;
        for (int index = (int) thread; ; index++) {
            Participant record = residents[index & (residents.length - 1)];
            if (record == null || record.holder() == thread) {
                return record;
            }
        }
    }

    /** Learns of a record that a thread has moved into, which is one of {@code all}. */
    void add(Participant record, Participant[] all) {
        shortcuts[(int) record.holder() & (SHORTCUTS - 1)] = record;
        rebuildTable(all);
    }

    /** Forgets the removed records, given those that are left. */
    void dropRemoved(Participant[] left) {
        rebuildTable(left);
        for (int i = 0; i < SHORTCUTS; i++) {
            Participant record = shortcuts[i];
            if (record != null && record.isRemoved()) {
                SHORTCUT.compareAndSet(shortcuts, i, record, (Participant) null);
            }
        }
    }

    private void rebuildTable(Participant[] all) {
        int length = Math.max(MIN_TABLE, Integer.highestOneBit(all.length) * 4);
        @Nullable Participant[] residents = new @Nullable Participant[length];
        for (Participant record : all) {
            if (record.isHabitable()) {
                int index = (int) record.holder();
                while (residents[index & (length - 1)] != null) {
                    index++;
                }
                residents[index & (length - 1)] = record;
            }
        }
        table = residents;
    }
}

package io.unheap.bench.replay;

import io.unheap.bench.flow.Event;
import io.unheap.collections.EntryConsumer;

/** The collections behind one pass: Unheap's under some scheme, or the JDK's. A JVM only ever loads one kind. */
interface Storage extends AutoCloseable {
    /** What the book needs of a map. No value is ever {@link #ABSENT}. */
    interface Entries {
        long ABSENT = 0;

        long get(long key);

        /** Returns the value that it replaced. */
        long put(long key, long value);

        /** Returns the value that it removed. */
        long remove(long key);

        void add(long key, long delta);

        void forEach(EntryConsumer action);
    }

    /** What the book needs of a sorted map. */
    interface SortedEntries extends Entries {
        void first(EntryConsumer action);

        void last(EntryConsumer action);
    }

    /** A queue of events from one thread to one other. */
    interface Channel {
        long NOTHING = -1;

        /** Sends the event at {@code words[at]}, with a stamp that is not negative. */
        void send(long[] words, int at, long stamp);

        /** Passes the oldest event to a handler and returns its stamp, or returns {@link #NOTHING}. */
        long receive(Event.Handler handler);
    }

    Entries newMap();

    SortedEntries newSortedMap();

    Channel newChannel();

    /** Says that this thread is about to wait, so that reclamation does not wait for it. */
    void goIdle();

    long peakNativeBytes();

    long peakGarbageBytes();

    @Override
    void close();
}

package io.unheap.bench.replay;

import io.unheap.Engine;
import io.unheap.bench.flow.Event;
import io.unheap.collections.EntryConsumer;
import io.unheap.collections.LongMap;
import io.unheap.collections.LongQueue;
import io.unheap.collections.LongSortedMap;
import io.unheap.memory.MemoryBudgetException;

/** An engine's default map, sorted map and queue. */
final class NativeStorage implements Storage {
    private final Engine engine;

    NativeStorage(Engine engine) {
        this.engine = engine;
    }

    @Override
    public Entries newMap() {
        return new Unsorted(engine.newMap());
    }

    @Override
    public SortedEntries newSortedMap() {
        return new Sorted(engine.newSortedMap());
    }

    @Override
    public Channel newChannel() {
        return new WordChannel(engine.newQueue());
    }

    @Override
    public void goIdle() {
        engine.offline();
    }

    @Override
    public long peakNativeBytes() {
        return engine.stats().peakCommittedBytes();
    }

    @Override
    public long peakGarbageBytes() {
        return engine.stats().peakRetiredBytes();
    }

    @Override
    public void close() {
        engine.close();
    }

    private static class Unsorted implements Entries {
        private final LongMap map;

        Unsorted(LongMap map) {
            this.map = map;
        }

        @Override
        public long get(long key) {
            return map.getOrDefault(key, ABSENT);
        }

        @Override
        public long put(long key, long value) {
            return map.getAndPut(key, value, ABSENT);
        }

        @Override
        public long remove(long key) {
            return map.getAndRemove(key, ABSENT);
        }

        @Override
        public void add(long key, long delta) {
            map.addAndGet(key, delta);
        }

        @Override
        public void forEach(EntryConsumer action) {
            map.forEach(action);
        }
    }

    private static final class Sorted extends Unsorted implements SortedEntries {
        private final LongSortedMap sorted;

        Sorted(LongSortedMap sorted) {
            super(sorted);
            this.sorted = sorted;
        }

        @Override
        public void first(EntryConsumer action) {
            sorted.first(action);
        }

        @Override
        public void last(EntryConsumer action) {
            sorted.last(action);
        }
    }

    /** An event crosses as its words and then its stamp. With one sender, nothing can come between them. */
    private static final class WordChannel implements Channel {
        private static final int STAMP = Event.WORDS;
        private static final int MESSAGE = STAMP + 1;
        private static final int BUFFER_WORDS = 32 * MESSAGE;

        private final LongQueue queue;
        /** Only its start is used. The rest keeps the receiver's state off the sender's cache line. */
        private final long[] outgoing = new long[BUFFER_WORDS];

        private final Inbox inbox = new Inbox();

        WordChannel(LongQueue queue) {
            this.queue = queue;
        }

        @Override
        public void send(long[] words, int at, long stamp) {
            System.arraycopy(words, at, outgoing, 0, Event.WORDS);
            outgoing[STAMP] = stamp;
            if (queue.fill(outgoing, 0, MESSAGE) < MESSAGE) {
                throw new MemoryBudgetException("No room in the queue");
            }
        }

        @Override
        public long receive(Event.Handler handler) {
            return inbox.receive(queue, handler);
        }

        /** The words drained and not yet handled. The last message among them may be incomplete. */
        private static final class Inbox {
            private final long[] words = new long[BUFFER_WORDS];
            private int start;
            private int end;

            long receive(LongQueue queue, Event.Handler handler) {
                if (end - start < MESSAGE) {
                    System.arraycopy(words, start, words, 0, end - start);
                    end -= start;
                    start = 0;
                    end += queue.drain(words, end, words.length - end);
                    if (end < MESSAGE) {
                        return NOTHING;
                    }
                }
                int message = start;
                start += MESSAGE;
                Event.decode(words, message, handler);
                return words[message + STAMP];
            }
        }
    }
}

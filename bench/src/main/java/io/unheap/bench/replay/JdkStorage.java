package io.unheap.bench.replay;

import io.unheap.bench.flow.Event;
import io.unheap.collections.EntryConsumer;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/** The JDK's concurrent collections, used as one would use them: an event crosses the queue as one object. */
final class JdkStorage implements Storage {
    @Override
    public Entries newMap() {
        return new Unsorted(new ConcurrentHashMap<>());
    }

    @Override
    public SortedEntries newSortedMap() {
        return new Sorted(new ConcurrentSkipListMap<>());
    }

    @Override
    public Channel newChannel() {
        return new ObjectChannel();
    }

    @Override
    public void goIdle() {}

    @Override
    public long peakNativeBytes() {
        return 0;
    }

    @Override
    public long peakGarbageBytes() {
        return 0;
    }

    @Override
    public void close() {}

    private static class Unsorted implements Entries {
        private final ConcurrentMap<Long, Long> map;

        Unsorted(ConcurrentMap<Long, Long> map) {
            this.map = map;
        }

        @Override
        public long get(long key) {
            return unboxed(map.get(key));
        }

        @Override
        public long put(long key, long value) {
            return unboxed(map.put(key, value));
        }

        @Override
        public long remove(long key) {
            return unboxed(map.remove(key));
        }

        @Override
        public void add(long key, long delta) {
            map.merge(key, delta, Long::sum);
        }

        @Override
        public void forEach(EntryConsumer action) {
            map.forEach(action::accept);
        }

        private static long unboxed(@Nullable Long value) {
            return value == null ? ABSENT : value;
        }
    }

    private static final class Sorted extends Unsorted implements SortedEntries {
        private final ConcurrentNavigableMap<Long, Long> sorted;

        Sorted(ConcurrentNavigableMap<Long, Long> sorted) {
            super(sorted);
            this.sorted = sorted;
        }

        @Override
        public void first(EntryConsumer action) {
            pass(sorted.firstEntry(), action);
        }

        @Override
        public void last(EntryConsumer action) {
            pass(sorted.lastEntry(), action);
        }

        private static void pass(Map.@Nullable Entry<Long, Long> entry, EntryConsumer action) {
            if (entry != null) {
                action.accept(entry.getKey(), entry.getValue());
            }
        }
    }

    private record Message(long time, int type, long id, long size, long price, boolean buy, long stamp) {}

    private static final class ObjectChannel implements Channel {
        private final Queue<Message> queue = new ConcurrentLinkedQueue<>();

        @Override
        public void send(long[] words, int at, long stamp) {
            Event.decode(
                    words,
                    at,
                    (time, type, id, size, price, buy) ->
                            queue.add(new Message(time, type, id, size, price, buy, stamp)));
        }

        @Override
        public long receive(Event.Handler handler) {
            Message message = queue.poll();
            if (message == null) {
                return NOTHING;
            }
            handler.on(message.time, message.type, message.id, message.size, message.price, message.buy);
            return message.stamp;
        }
    }
}

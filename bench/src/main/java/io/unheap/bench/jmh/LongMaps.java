package io.unheap.bench.jmh;

import io.unheap.Engine;
import io.unheap.bench.jmh.Contenders.Longs;
import io.unheap.collections.LongMap;
import io.unheap.collections.Options;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jctools.maps.NonBlockingHashMapLong;

/** The maps of longs that are compared. */
final class LongMaps {
    private LongMaps() {}

    /** Peers are told the size where they take it. Ours are not, and grow to it. */
    static Longs create(String kind, String impl, int entries) {
        return switch (impl) {
            case "ConcurrentHashMap" -> new Boxed(new ConcurrentHashMap<>(entries));
            case "ConcurrentSkipListMap" -> new Boxed(new ConcurrentSkipListMap<>());
            case "NonBlockingHashMapLong" -> new CliffClick(new NonBlockingHashMapLong<>(entries, false));
            case "ChronicleMap" -> Contenders.peer("ChronicleLongs", Longs.class, entries);
            default -> {
                Contenders.heatOtherSchemes(impl, engine -> exercise(ours(engine, kind, impl)));
                yield ours(Contenders.engine(impl), kind, impl);
            }
        };
    }

    /** Puts the even-numbered keys. */
    static Longs filled(String kind, String impl, int entries) {
        Longs map = create(kind, impl, entries);
        for (long number = 0; number < entries; number++) {
            map.put(Keys.of(2 * number), number);
        }
        return map;
    }

    private static Ours ours(Engine engine, String kind, String impl) {
        return new Ours(engine, (LongMap) Contenders.collection(engine, kind, impl, Options.DEFAULTS));
    }

    private static void exercise(Longs map) {
        Keys keys = new Keys(1000, false, 0);
        for (int i = 0; i < 50_000; i++) {
            operate(map, keys, 90);
        }
    }

    /** Does one operation. Half of the writes put and half remove, so the size stays level. */
    static long operate(Longs map, Keys keys, int readPercent) {
        long key = keys.next();
        int choice = keys.choice();
        if (choice < 2 * readPercent) {
            return map.get(key);
        }
        if ((choice & 1) == 0) {
            map.put(key, key);
        } else {
            map.remove(key);
        }
        return 0;
    }

    record Ours(Engine engine, LongMap map) implements Longs {
        @Override
        public long get(long key) {
            return map.getOrDefault(key, -1);
        }

        @Override
        public void put(long key, long value) {
            map.put(key, value);
        }

        @Override
        public void remove(long key) {
            map.remove(key);
        }

        @Override
        public void close() {
            engine.close();
        }
    }

    record Boxed(Map<Long, Long> map) implements Longs {
        @Override
        public long get(long key) {
            Long value = map.get(key);
            return value == null ? -1 : value;
        }

        @Override
        public void put(long key, long value) {
            map.put(key, value);
        }

        @Override
        public void remove(long key) {
            map.remove(key);
        }
    }

    private record CliffClick(NonBlockingHashMapLong<Long> map) implements Longs {
        @Override
        public long get(long key) {
            Long value = map.get(key);
            return value == null ? -1 : value;
        }

        @Override
        public void put(long key, long value) {
            map.put(key, Long.valueOf(value));
        }

        @Override
        public void remove(long key) {
            map.remove(key);
        }
    }
}

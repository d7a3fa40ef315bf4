package io.unheap.bytes;

import static io.unheap.bytes.Ranges.keyRange;
import static io.unheap.bytes.Ranges.valueRange;
import static io.unheap.memory.Pointers.NULL;

import io.unheap.collections.Codec;
import io.unheap.memory.Payloads;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * The typed view for {@link Codec#STRING} keys. It uses a key in place, and reads a number straight from its record.
 * Whatever names no key goes to the general view, which encodes everything.
 */
final class StringMapView<V> extends AbstractMap<String, V> implements ConcurrentMap<String, V> {
    private static final int NOT_A_NUMBER = -1;

    private final Gate gate;
    private final RecordMap core;
    private final RecordOperations records;
    private final Codec<V> codec;
    private final ConcurrentMap<String, V> general;
    private final int numberBytes;

    StringMapView(Gate gate, RecordMap core, Codec<V> codec, ConcurrentMap<String, V> general) {
        this.gate = gate;
        this.core = core;
        this.records = new RecordOperations(gate, core);
        this.codec = codec;
        this.general = general;
        this.numberBytes = numberBytes(codec);
    }

    private static int numberBytes(Codec<?> codec) {
        if (codec == Codec.LONG || codec == Codec.DOUBLE) {
            return Long.BYTES;
        }
        return codec == Codec.INTEGER ? Integer.BYTES : NOT_A_NUMBER;
    }

    @Override
    public @Nullable V get(@Nullable Object key) {
        if (!(key instanceof String text)) {
            return null;
        }
        byte[] bytes;
        try (Guard guard = gate.enter()) {
            long record = core.find(guard, text);
            if (record == NULL) {
                return null;
            }
            if (Records.valueLength(record) == numberBytes) {
                return numberAt(Records.value(record));
            }
            bytes = Records.copyOfValue(record);
        }
        return codec.decode(bytes); // the user's code, so outside the guard
    }

    @SuppressWarnings("unchecked") // the codec says what V is
    private V numberAt(long address) {
        if (numberBytes == Integer.BYTES) {
            return (V) Integer.valueOf(Payloads.getInt(address));
        }
        long bits = Payloads.getLong(address);
        if (codec == Codec.LONG) {
            return (V) Long.valueOf(bits);
        }
        return (V) Double.valueOf(Double.longBitsToDouble(bits));
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        if (!(key instanceof String text)) {
            return false;
        }
        try (Guard guard = gate.enter()) {
            return core.find(guard, text) != NULL;
        }
    }

    @Override
    public @Nullable V put(String key, V value) {
        return exchange(key, codec.encode(value), true);
    }

    @Override
    public @Nullable V replace(String key, V value) {
        return exchange(key, codec.encode(value), false);
    }

    @Override
    public @Nullable V remove(@Nullable Object key) {
        return key instanceof String text ? exchange(text, null, false) : null;
    }

    /** Gives a key a value, or none, and returns the old one. That is decoded first, so a failure changes nothing. */
    private @Nullable V exchange(String key, byte @Nullable [] value, boolean inserts) {
        long keyRange = keyRange(key);
        while (true) {
            byte[] stored = records.get(key, keyRange);
            if (stored == null) {
                if (!inserts || value == null || records.putIfAbsent(key, keyRange, value, valueRange(value))) {
                    return null;
                }
                continue;
            }
            V old = codec.decode(stored.clone()); // a decoder may change its argument
            if (value == null
                    ? records.remove(key, keyRange, stored, valueRange(stored))
                    : records.replace(key, keyRange, stored, valueRange(stored), value, valueRange(value))) {
                return old;
            }
        }
    }

    @Override
    public @Nullable V putIfAbsent(String key, V value) {
        Objects.requireNonNull(value, "value");
        V old;
        while ((old = get(key)) == null) {
            byte[] bytes = codec.encode(value);
            if (records.putIfAbsent(key, keyRange(key), bytes, valueRange(bytes))) {
                break;
            }
        }
        return old;
    }

    @Override
    public boolean replace(String key, V expected, V value) {
        byte[] old = codec.encode(Objects.requireNonNull(expected, "expected"));
        byte[] bytes = codec.encode(value);
        // Other bytes than the codec's own may stand for the expected value too, and the general view allows for that.
        return records.replace(key, keyRange(key), old, valueRange(old), bytes, valueRange(bytes))
                || general.replace(key, expected, value);
    }

    @Override
    public boolean remove(@Nullable Object key, @Nullable Object value) {
        return general.remove(key, value);
    }

    @Override
    public int size() {
        return general.size();
    }

    @Override
    public boolean isEmpty() {
        return general.isEmpty();
    }

    @Override
    public void clear() {
        general.clear();
    }

    @Override
    public Set<String> keySet() {
        return general.keySet();
    }

    @Override
    public Collection<V> values() {
        return general.values();
    }

    @Override
    public Set<Map.Entry<String, V>> entrySet() {
        return general.entrySet();
    }
}

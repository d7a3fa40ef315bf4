package io.unheap.defaults.bytesmap;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.bytes.Records;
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
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The typed view for {@link Codec#STRING} keys. A lookup uses its key in place, and reads a number straight from its
 * record. All else goes to the general view, which encodes everything.
 */
final class StringMapView<V> extends AbstractMap<String, V> implements ConcurrentMap<String, V> {
    private static final int NOT_A_NUMBER = -1;

    private final Gate gate;
    private final RecordMap core;
    private final Codec<V> codec;
    private final ConcurrentMap<String, V> general;
    private final int numberBytes;

    StringMapView(Gate gate, RecordMap core, Codec<V> codec, ConcurrentMap<String, V> general) {
        this.gate = gate;
        this.core = core;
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
    public boolean containsValue(@Nullable Object value) {
        return general.containsValue(value);
    }

    @Override
    public @Nullable V put(String key, V value) {
        return general.put(key, value);
    }

    @Override
    public @Nullable V putIfAbsent(String key, V value) {
        return general.putIfAbsent(key, value);
    }

    @Override
    public @Nullable V replace(String key, V value) {
        return general.replace(key, value);
    }

    @Override
    public boolean replace(String key, V expected, V value) {
        return general.replace(key, expected, value);
    }

    @Override
    public @Nullable V computeIfAbsent(String key, Function<? super String, ? extends @Nullable V> function) {
        Objects.requireNonNull(function, "function");
        V present = get(key);
        return present != null ? present : general.computeIfAbsent(key, function);
    }

    @Override
    public @Nullable V computeIfPresent(
            String key, BiFunction<? super String, ? super V, ? extends @Nullable V> function) {
        return general.computeIfPresent(key, function);
    }

    @Override
    public @Nullable V compute(
            String key, BiFunction<? super String, ? super @Nullable V, ? extends @Nullable V> function) {
        return general.compute(key, function);
    }

    @Override
    public @Nullable V merge(String key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
        return general.merge(key, value, function);
    }

    @Override
    public void replaceAll(BiFunction<? super String, ? super V, ? extends V> function) {
        general.replaceAll(function);
    }

    @Override
    public @Nullable V remove(@Nullable Object key) {
        return general.remove(key);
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

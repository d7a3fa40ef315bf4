package io.unheap.keys;

import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lists of a fixed length, written as their parts one after another. */
public final class TupleFormat implements KeyFormat<List<Object>> {
    private final List<KeyFormat<?>> parts;
    private final Comparator<List<Object>> order = this::compare;

    public TupleFormat(List<KeyFormat<?>> parts) {
        this.parts = parts;
    }

    @Override
    public Class<? super List<Object>> type() {
        return List.class;
    }

    @Override
    public boolean accepts(@Nullable Object object) {
        if (!(object instanceof List<?> key) || key.size() != parts.size()) {
            return false;
        }
        Iterator<?> values = key.iterator();
        return parts.stream().allMatch(part -> part.accepts(values.next()));
    }

    @Override
    public Comparator<List<Object>> order() {
        return order;
    }

    private int compare(List<Object> left, List<Object> right) {
        requireWhole(left);
        requireWhole(right);
        int result = 0;
        for (int index = 0; index < parts.size() && result == 0; index++) {
            result = comparePart(parts.get(index), left.get(index), right.get(index));
        }
        return result;
    }

    private static <P> int comparePart(KeyFormat<P> part, Object left, Object right) {
        return part.order().compare(part.cast(left), part.cast(right));
    }

    @Override
    public void write(List<Object> key, KeyWriter out) {
        requireWhole(key);
        writePrefix(key, out);
    }

    @Override
    public void writePrefix(List<Object> leading, KeyWriter out) {
        if (leading.size() > parts.size()) {
            throw wrongLength(leading);
        }
        for (int index = 0; index < leading.size(); index++) {
            writePart(parts.get(index), leading.get(index), out);
        }
    }

    private static <P> void writePart(KeyFormat<P> part, Object value, KeyWriter out) {
        part.write(part.cast(Objects.requireNonNull(value, "a part of the key")), out);
    }

    @Override
    public List<Object> read(KeyReader in) {
        Object[] key = new Object[parts.size()];
        for (int index = 0; index < key.length; index++) {
            key[index] = parts.get(index).read(in);
        }
        return List.of(key);
    }

    private void requireWhole(List<Object> key) {
        if (key.size() != parts.size()) {
            throw wrongLength(key);
        }
    }

    private IllegalArgumentException wrongLength(List<Object> key) {
        return new IllegalArgumentException(
                "The number of parts in this tuple is " + parts.size() + ", but " + key + " has " + key.size());
    }
}

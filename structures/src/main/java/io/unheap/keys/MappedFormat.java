package io.unheap.keys;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** Keys of a user's type {@code T}, which are converted to and from a type {@code S} that has a format. */
public final class MappedFormat<T, S> implements KeyFormat<T> {
    private final KeyFormat<S> stored;
    private final Class<T> type;
    private final Function<? super T, ? extends S> to;
    private final Function<? super S, ? extends T> from;
    private final Comparator<T> order;

    public MappedFormat(
            KeyFormat<S> stored,
            Class<T> type,
            Function<? super T, ? extends S> to,
            Function<? super S, ? extends T> from) {
        this.stored = stored;
        this.type = type;
        this.to = to;
        this.from = from;
        this.order = Comparator.comparing(to, stored.order());
    }

    private S toStored(T key) {
        return Objects.requireNonNull(to.apply(key), "the result of a codec's 'to' function");
    }

    private T fromStored(S key) {
        return Objects.requireNonNull(from.apply(key), "the result of a codec's 'from' function");
    }

    @Override
    public Class<T> type() {
        return type;
    }

    @Override
    public Comparator<T> order() {
        return order;
    }

    @Override
    public void write(T key, KeyWriter out) {
        stored.write(toStored(key), out);
    }

    @Override
    public T read(KeyReader in) {
        return fromStored(stored.read(in));
    }

    @Override
    public void writePrefix(List<Object> leading, KeyWriter out) {
        stored.writePrefix(leading, out);
    }

    @Override
    public byte[] encode(T key) {
        return stored.encode(toStored(key));
    }

    @Override
    public T decode(byte[] bytes) {
        return fromStored(stored.decode(bytes));
    }

    @Override
    public byte[] encodePrefix(List<Object> leading) {
        return stored.encodePrefix(leading);
    }
}

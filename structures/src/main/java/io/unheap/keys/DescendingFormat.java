package io.unheap.keys;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Another format with every bit flipped. Even a key that stands alone keeps its end, or "a" would precede "ab". */
public final class DescendingFormat<T> implements KeyFormat<T> {
    private final KeyFormat<T> ascending;
    private final Comparator<T> order;

    public DescendingFormat(KeyFormat<T> ascending) {
        this.ascending = ascending;
        this.order = ascending.order().reversed();
    }

    @Override
    public Class<? super T> type() {
        return ascending.type();
    }

    @Override
    public boolean accepts(@Nullable Object object) {
        return ascending.accepts(object);
    }

    @Override
    public Comparator<T> order() {
        return order;
    }

    @Override
    public void write(T key, KeyWriter out) {
        out.flip();
        ascending.write(key, out);
        out.flip();
    }

    @Override
    public T read(KeyReader in) {
        in.flip();
        T key = ascending.read(in);
        in.flip();
        return key;
    }

    @Override
    public void writePrefix(List<Object> leading, KeyWriter out) {
        out.flip();
        ascending.writePrefix(leading, out);
        out.flip();
    }
}

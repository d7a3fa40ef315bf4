package io.unheap.keys;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A way to write keys as bytes whose unsigned order is the keys' {@link #order}.
 *
 * <p>What {@link #write} gives for one key never begins what it gives for another. So two keys differ at some byte that
 * both have, and that byte decides their order whatever follows. That is why formats can be put one after another, and
 * why flipping every bit reverses the order.
 *
 * @param <T> the type of the keys
 */
public interface KeyFormat<T> {
    /** Returns the class of the keys. */
    Class<? super T> type();

    Comparator<T> order();

    /** Appends a key in a form whose end can be found. */
    void write(T key, KeyWriter out);

    /** Undoes {@link #write}. */
    T read(KeyReader in);

    /** Appends the bytes that begin just those keys that begin with {@code leading}, which is not empty. */
    void writePrefix(List<Object> leading, KeyWriter out);

    /** Returns whether an object is a key of this format. */
    default boolean accepts(@Nullable Object object) {
        return type().isInstance(object);
    }

    /** Returns an object as a key, or throws {@link ClassCastException}. */
    @SuppressWarnings("unchecked") // only a tuple's class says less than T, and a tuple checks its own parts
    default T cast(Object object) {
        if (!type().isInstance(object)) {
            throw new ClassCastException("A key or its part should be of type " + type().getSimpleName() + ", but "
                    + object + " is of type " + object.getClass().getSimpleName());
        }
        return (T) object;
    }

    /** Returns the bytes of a key that stands alone. A format may leave out what only serves to find the end. */
    default byte[] encode(T key) {
        KeyWriter out = new KeyWriter();
        write(key, out);
        return out.toArray();
    }

    /** Undoes {@link #encode}. */
    default T decode(byte[] bytes) {
        KeyReader in = new KeyReader(bytes);
        T key = read(in);
        in.requireEnd();
        return key;
    }

    /** As {@link #writePrefix}, for keys that stand alone. */
    default byte[] encodePrefix(List<Object> leading) {
        KeyWriter out = new KeyWriter();
        writePrefix(leading, out);
        return out.toArray();
    }
}

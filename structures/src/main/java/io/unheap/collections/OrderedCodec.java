package io.unheap.collections;

import io.unheap.keys.DescendingFormat;
import io.unheap.keys.FixedFormat;
import io.unheap.keys.KeyFormat;
import io.unheap.keys.MappedFormat;
import io.unheap.keys.TupleFormat;
import io.unheap.keys.VariableFormat;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * Turns keys into bytes that sort as the keys do, for {@link SortedBytesMap#asSortedMap}. Start from one of the
 * constants, and build others with {@link #tuple}, {@link #descending} and {@link #map}:
 *
 * <pre>{@code
 * // by host, and then with the newest first
 * OrderedCodec<List<Object>> keys = OrderedCodec.tuple(OrderedCodec.STRING, OrderedCodec.LONG.descending());
 * byte[] key = keys.encode(List.of("host-042", 1_700_000_015_000L));
 * }</pre>
 *
 * This is not a {@link Codec}, because the bytes of those need not keep any order. Instances are immutable.
 *
 * @param <T> the type of the keys
 */
public final class OrderedCodec<T> {
    /**
     * Strings as UTF-8, and so in the order of their code points. That differs from {@link String#compareTo} in one case:
     * here the characters above U+FFFF come after those from U+E000 to U+FFFF. A string with an unpaired surrogate has no
     * UTF-8 form, and is refused with {@link IllegalArgumentException}.
     */
    public static final OrderedCodec<String> STRING = new OrderedCodec<>(VariableFormat.STRING);
    /** Signed order, in four bytes: big-endian, with the sign bit flipped. */
    public static final OrderedCodec<Integer> INTEGER = new OrderedCodec<>(FixedFormat.INTEGER);
    /** Signed order, in eight bytes: big-endian, with the sign bit flipped. */
    public static final OrderedCodec<Long> LONG = new OrderedCodec<>(FixedFormat.LONG);
    /** The order of {@link Double#compare}, in eight bytes: -0.0 comes before 0.0, and all NaNs are one key, the last. */
    public static final OrderedCodec<Double> DOUBLE = new OrderedCodec<>(FixedFormat.DOUBLE);
    /** Arrays as they are, in the order of {@link Arrays#compareUnsigned(byte[], byte[])}. */
    public static final OrderedCodec<byte[]> BYTES = new OrderedCodec<>(VariableFormat.BYTES);

    private final KeyFormat<T> format;
    private final Codec<T> unordered;

    private OrderedCodec(KeyFormat<T> format) {
        this.format = format;
        this.unordered = new Codec<>(format::accepts, format::encode, format::decode);
    }

    /**
     * Returns a codec for lists that have one element for each of the given codecs. They are ordered by their first
     * element, then by their second, and so on. A part may itself be a tuple.
     *
     * <p>The bytes are those of the parts, one after another. So that its end can be found, a string or an array is
     * followed by the byte 0, and within it 0 is written as 1, 1 and 1 is written as 1, 2.
     *
     * @throws IllegalArgumentException if there are no parts
     */
    public static OrderedCodec<List<Object>> tuple(OrderedCodec<?>... parts) {
        if (parts.length == 0) {
            throw new IllegalArgumentException("A tuple needs at least one part");
        }
        return new OrderedCodec<>(new TupleFormat(Arrays.stream(parts)
                .<KeyFormat<?>>map(part -> Objects.requireNonNull(part, "part").format)
                .toList()));
    }

    /** Returns a codec for the opposite order. Its bytes are those that a tuple would hold, with every bit flipped. */
    public OrderedCodec<T> descending() {
        return new OrderedCodec<>(new DescendingFormat<>(format));
    }

    /**
     * Returns a codec for a type of your own, such as a record. A key is stored, and ordered, as what {@code to} makes of
     * it. Each function must undo the other.
     */
    public <U> OrderedCodec<U> map(
            Class<U> type, Function<? super U, ? extends T> to, Function<? super T, ? extends U> from) {
        return new OrderedCodec<>(new MappedFormat<>(
                format,
                Objects.requireNonNull(type, "type"),
                Objects.requireNonNull(to, "to"),
                Objects.requireNonNull(from, "from")));
    }

    /**
     * Returns a key's bytes, in a new array.
     *
     * @throws ClassCastException if a part of a tuple is of the wrong type
     * @throws IllegalArgumentException if a tuple has the wrong number of parts, or a string has no UTF-8 form
     */
    public byte[] encode(T key) {
        return format.encode(Objects.requireNonNull(key, "key"));
    }

    /**
     * Returns the key that the bytes stand for.
     *
     * @throws IllegalArgumentException if no key has these bytes
     */
    public T decode(byte[] bytes) {
        return format.decode(bytes);
    }

    /** Returns the order of the keys, which is always the unsigned order of their bytes. */
    public Comparator<T> comparator() {
        return format.order();
    }

    /** Returns the bytes that begin just those keys that begin with {@code leading}, which is not empty. */
    byte[] encodePrefix(List<Object> leading) {
        return format.encodePrefix(leading);
    }

    /** Returns the same encoding, for code that needs no order. */
    Codec<T> unordered() {
        return unordered;
    }
}

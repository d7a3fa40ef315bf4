package io.unheap.collections;

import io.unheap.keys.VariableFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Turns values into bytes and back, for {@link BytesMap#asMap}. Equal values must give equal bytes, and decoding must
 * undo encoding.
 *
 * @param <T> the type of the values
 */
public final class Codec<T> {
    /** Strings as UTF-8. One with an unpaired surrogate has no such form, and is refused. */
    public static final Codec<String> STRING =
            of(String.class, VariableFormat::utf8, bytes -> new String(bytes, StandardCharsets.UTF_8));
    /** Four bytes, little-endian. */
    public static final Codec<Integer> INTEGER =
            number(Integer.class, Integer.BYTES, ByteBuffer::putInt, ByteBuffer::getInt);
    /** Eight bytes, little-endian. */
    public static final Codec<Long> LONG = number(Long.class, Long.BYTES, ByteBuffer::putLong, ByteBuffer::getLong);
    /** The eight bytes of {@link Double#doubleToLongBits}, little-endian. */
    public static final Codec<Double> DOUBLE = number(
            Double.class,
            Double.BYTES,
            (buffer, value) -> buffer.putLong(Double.doubleToLongBits(value)),
            ByteBuffer::getDouble);

    private final Predicate<@Nullable Object> isValue;
    private final Function<T, byte[]> encoder;
    private final Function<byte[], T> decoder;

    Codec(Predicate<@Nullable Object> isValue, Function<T, byte[]> encoder, Function<byte[], T> decoder) {
        this.isValue = isValue;
        this.encoder = Objects.requireNonNull(encoder, "encoder");
        this.decoder = Objects.requireNonNull(decoder, "decoder");
    }

    /** Returns a codec for a type of your own. */
    public static <T> Codec<T> of(Class<T> type, Function<T, byte[]> encoder, Function<byte[], T> decoder) {
        return new Codec<>(Objects.requireNonNull(type, "type")::isInstance, encoder, decoder);
    }

    /** Returns a value's bytes. */
    public byte[] encode(T value) {
        return encoder.apply(Objects.requireNonNull(value, "value"));
    }

    /** Returns the value that the bytes stand for. */
    public T decode(byte[] bytes) {
        return decoder.apply(bytes);
    }

    boolean accepts(@Nullable Object object) {
        return isValue.test(object);
    }

    /** Returns the bytes of an object of this codec's type, and null for any other. */
    @SuppressWarnings("unchecked") // accepts has checked it
    byte @Nullable [] encodeAny(@Nullable Object object) {
        return object != null && accepts(object) ? encode((T) object) : null;
    }

    private static <T> Codec<T> number(
            Class<T> type, int size, BiConsumer<ByteBuffer, T> put, Function<ByteBuffer, T> get) {
        return of(
                type,
                value -> {
                    byte[] bytes = new byte[size];
                    put.accept(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN), value);
                    return bytes;
                },
                bytes -> {
                    if (bytes.length != size) {
                        throw new IllegalArgumentException(type.getSimpleName() + " takes " + size + " bytes, but "
                                + bytes.length + " are stored");
                    }
                    return get.apply(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
                });
    }
}

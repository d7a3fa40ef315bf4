package io.unheap.collections;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * Turns values into bytes and back, for {@link BytesMap#asMap}. Equal values must give equal bytes, and decoding must
 * undo encoding.
 *
 * @param <T> the type of the values
 */
public final class Codec<T> {
    /** Strings as UTF-8. One with an unpaired surrogate has no such form, and is refused. */
    public static final Codec<String> STRING =
            of(String.class, Codec::utf8, bytes -> new String(bytes, StandardCharsets.UTF_8));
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

    private final Class<T> type;
    private final Function<T, byte[]> encoder;
    private final Function<byte[], T> decoder;

    private Codec(Class<T> type, Function<T, byte[]> encoder, Function<byte[], T> decoder) {
        this.type = Objects.requireNonNull(type, "type");
        this.encoder = Objects.requireNonNull(encoder, "encoder");
        this.decoder = Objects.requireNonNull(decoder, "decoder");
    }

    /** Returns a codec for a type of your own. */
    public static <T> Codec<T> of(Class<T> type, Function<T, byte[]> encoder, Function<byte[], T> decoder) {
        return new Codec<>(type, encoder, decoder);
    }

    /** Returns a value's bytes. */
    public byte[] encode(T value) {
        return encoder.apply(Objects.requireNonNull(value, "value"));
    }

    /** Returns the value that the bytes stand for. */
    public T decode(byte[] bytes) {
        return decoder.apply(bytes);
    }

    Class<T> type() {
        return type;
    }

    private static byte[] utf8(String text) {
        for (int index = 0, point; index < text.length(); index += Character.charCount(point)) {
            point = text.codePointAt(index);
            if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
                throw new IllegalArgumentException("A string with an unpaired surrogate cannot be stored as UTF-8");
            }
        }
        return text.getBytes(StandardCharsets.UTF_8);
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

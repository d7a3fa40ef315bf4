package io.unheap.collections;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/**
 * An ordered codec, with random keys for it and the order that it should have, which is worked out without it. The keys
 * come from small alphabets of awkward values, so that they often share parts and prefixes.
 */
record KeyShape<T>(String name, OrderedCodec<T> codec, Arbitrary<T> keys, Comparator<T> order) {
    static final KeyShape<String> STRING = new KeyShape<>(
            "string",
            OrderedCodec.STRING,
            Arbitraries.of(0, 1, 2, (int) 'a', 0xFF, 0xD7FF, 0xE000, 0xFFFD, 0xFFFF, 0x1_0000, 0x1_0001, 0x10_FFFF)
                    .list()
                    .ofMaxSize(3)
                    .map(points ->
                            new String(points.stream().mapToInt(point -> point).toArray(), 0, points.size())),
            Comparator.comparing(text -> text.codePoints().toArray(), Arrays::compare));
    static final KeyShape<byte[]> BYTES = new KeyShape<>(
            "bytes",
            OrderedCodec.BYTES,
            Arbitraries.of(0, 1, 2, 0x7F, 0x80, 0xFE, 0xFF)
                    .map(Integer::byteValue)
                    .array(byte[].class)
                    .ofMaxSize(3),
            Arrays::compareUnsigned);
    static final KeyShape<Integer> INTEGER = new KeyShape<>(
            "int",
            OrderedCodec.INTEGER,
            Arbitraries.oneOf(Arbitraries.integers(), Arbitraries.of(Integer.MIN_VALUE, -1, 0, 255, Integer.MAX_VALUE)),
            Integer::compare);
    static final KeyShape<Long> LONG = new KeyShape<>(
            "long",
            OrderedCodec.LONG,
            Arbitraries.oneOf(Arbitraries.longs(), Arbitraries.of(Long.MIN_VALUE, -1L, 0L, 255L, Long.MAX_VALUE)),
            Long::compare);
    static final KeyShape<Double> DOUBLE = new KeyShape<>(
            "double",
            OrderedCodec.DOUBLE,
            Arbitraries.oneOf(
                    Arbitraries.longs().map(Double::longBitsToDouble),
                    Arbitraries.doubles(),
                    Arbitraries.of(Double.NEGATIVE_INFINITY, -0.0, 0.0, Double.POSITIVE_INFINITY, Double.NaN)),
            Double::compare);

    /** Returns shapes that nest up to {@code depth} deep. */
    static Arbitrary<KeyShape<?>> any(int depth) {
        Arbitrary<KeyShape<?>> plain = Arbitraries.of(STRING, BYTES, INTEGER, LONG, DOUBLE);
        if (depth == 0) {
            return plain;
        }
        Arbitrary<KeyShape<?>> inner = any(depth - 1);
        return Arbitraries.oneOf(List.<Arbitrary<? extends KeyShape<?>>>of(
                plain,
                inner.map(KeyShape::descending),
                inner.map(KeyShape::wrapped),
                inner.list().ofMinSize(1).ofMaxSize(4).map(KeyShape::tuple)));
    }

    static KeyShape<List<Object>> tuple(List<KeyShape<?>> parts) {
        return new KeyShape<>(
                parts.toString(),
                OrderedCodec.tuple(parts.stream().map(KeyShape::codec).toArray(OrderedCodec<?>[]::new)),
                Combinators.combine(parts.stream()
                                .map(part -> part.keys.asGeneric())
                                .toList())
                        .as(List::copyOf),
                (left, right) -> IntStream.range(0, parts.size())
                        .map(index -> parts.get(index).compare(left.get(index), right.get(index)))
                        .filter(result -> result != 0)
                        .findFirst()
                        .orElse(0));
    }

    KeyShape<T> descending() {
        return new KeyShape<>("descending " + name, codec.descending(), keys, order.reversed());
    }

    private record Wrapper(Object key) {}

    private KeyShape<Wrapper> wrapped() {
        return new KeyShape<>(
                "wrapped " + name,
                codec.map(Wrapper.class, wrapper -> cast(wrapper.key), Wrapper::new),
                keys.map(Wrapper::new),
                (left, right) -> compare(left.key, right.key));
    }

    private int compare(Object left, Object right) {
        return order.compare(cast(left), cast(right));
    }

    @SuppressWarnings("unchecked") // it came from this shape's keys
    private T cast(Object key) {
        return (T) key;
    }

    /** A shape and some of its keys. */
    record Sample<T>(KeyShape<T> shape, List<T> keys) {}

    Arbitrary<Sample<?>> samples(int size) {
        return keys.list().ofSize(size).map(drawn -> new Sample<>(this, drawn));
    }

    @Override
    public String toString() {
        return name;
    }
}

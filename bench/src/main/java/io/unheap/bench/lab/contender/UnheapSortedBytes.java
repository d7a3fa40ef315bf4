package io.unheap.bench.lab.contender;

import io.unheap.Engine;
import io.unheap.collections.BytesView;
import io.unheap.collections.SortedBytesMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** A {@link SortedBytesMap}, which closes its engine when it is closed. It reads entries where they lie. */
public final class UnheapSortedBytes implements SortedBytesContender {
    private final Engine engine;
    private final SortedBytesMap map;

    public UnheapSortedBytes(Engine engine) {
        this.engine = engine;
        this.map = engine.newSortedBytesMap();
    }

    @Override
    public void load(int count, IntFunction<byte[]> keys, byte[] value) {
        for (int number = 0; number < count; number++) {
            map.put(keys.apply(number), value);
        }
    }

    @Override
    @SuppressWarnings("UnnecessaryLambda") // a method reference would be a new object in each call
    public SortedHandle handle() {
        return new SortedHandle() {
            private long sum;
            private final Consumer<BytesView> reader = value -> sum = value.getByte(0);
            private final BiConsumer<BytesView, BytesView> adder =
                    (key, value) -> sum += key.getByte(key.length() - 1) + value.getByte(0);

            @Override
            public long read(byte[] key) {
                map.read(key, reader);
                return sum;
            }

            @Override
            public void overwrite(byte[] key, byte[] value) {
                map.put(key, value);
            }

            @Override
            public long scan(byte[] from, int count) {
                sum = 0;
                map.scan(from, null, count, adder);
                return sum;
            }
        };
    }

    @Override
    public long bytes() {
        return engine.stats().committedBytes();
    }

    @Override
    public void close() {
        engine.close();
    }
}

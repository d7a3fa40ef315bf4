package io.unheap.bench.lab.contender;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntFunction;

/** A {@link ConcurrentSkipListMap} in unsigned order. It copies only the arrays that it keeps. */
final class SkipListOfBytes implements SortedBytesContender, SortedBytesContender.SortedHandle {
    private final long heapBefore = liveHeap();
    private final ConcurrentSkipListMap<byte[], byte[]> map = new ConcurrentSkipListMap<>(Arrays::compareUnsigned);

    private static long liveHeap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    @Override
    public void load(int count, IntFunction<byte[]> keys, byte[] value) {
        for (int number = 0; number < count; number++) {
            map.put(keys.apply(number).clone(), value.clone());
        }
    }

    @Override
    public SortedHandle handle() {
        return this;
    }

    @Override
    public long read(byte[] key) {
        return Objects.requireNonNull(map.get(key))[0];
    }

    @Override
    public void overwrite(byte[] key, byte[] value) {
        map.replace(key, value.clone());
    }

    @Override
    public long scan(byte[] from, int count) {
        long sum = 0;
        int left = count;
        for (Map.Entry<byte[], byte[]> entry : map.tailMap(from, true).entrySet()) {
            byte[] key = entry.getKey();
            sum += key[key.length - 1] + entry.getValue()[0];
            if (--left == 0) {
                break;
            }
        }
        return sum;
    }

    @Override
    public long bytes() {
        return liveHeap() - heapBefore;
    }

    @Override
    public void close() {
        map.clear();
    }
}

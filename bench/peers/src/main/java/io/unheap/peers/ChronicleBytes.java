package io.unheap.peers;

import io.unheap.bench.jmh.BytesMapBenchmark;
import io.unheap.bench.jmh.Contenders;
import net.openhft.chronicle.map.ChronicleMap;

/** Chronicle Map with constant-size arrays, read into a reused buffer. */
public final class ChronicleBytes implements BytesMapBenchmark.Peer {
    private final ChronicleMap<byte[], byte[]> map;

    public ChronicleBytes(int entries) {
        map = ChronicleMap.of(byte[].class, byte[].class)
                .constantKeySizeBySample(new byte[BytesMapBenchmark.KEY_BYTES])
                .constantValueSizeBySample(new byte[BytesMapBenchmark.VALUE_BYTES])
                .entries(entries + entries / 8L)
                .putReturnsNull(true)
                .removeReturnsNull(true)
                .create();
    }

    @Override
    public Contenders.Bytes get() {
        byte[] buffer = new byte[BytesMapBenchmark.VALUE_BYTES];
        return new Contenders.Bytes() {
            @Override
            public long read(byte[] key) {
                byte[] value = map.getUsing(key, buffer);
                return value == null ? 0 : value[0];
            }

            @Override
            public void put(byte[] key, byte[] value) {
                map.put(key, value);
            }

            @Override
            public void remove(byte[] key) {
                map.remove(key);
            }

            @Override
            public void close() {
                map.close();
            }
        };
    }
}

package io.unheap.peers;

import io.unheap.bench.lab.contender.BytesMapContender;
import io.unheap.bench.lab.contender.SharedBytesMap;
import net.openhft.chronicle.map.ChronicleMap;

/** Chronicle Map with constant-size arrays, read into a reused buffer. */
public final class ChronicleBytes implements SharedBytesMap {
    private final ChronicleMap<byte[], byte[]> map;

    public ChronicleBytes(int entries) {
        map = ChronicleMap.of(byte[].class, byte[].class)
                .constantKeySizeBySample(new byte[BytesMapContender.KEY_BYTES])
                .constantValueSizeBySample(new byte[BytesMapContender.VALUE_BYTES])
                .entries(entries + entries / 8L)
                .putReturnsNull(true)
                .removeReturnsNull(true)
                .create();
    }

    @Override
    public BytesMapContender handle() {
        byte[] buffer = new byte[BytesMapContender.VALUE_BYTES];
        return new BytesMapContender() {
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

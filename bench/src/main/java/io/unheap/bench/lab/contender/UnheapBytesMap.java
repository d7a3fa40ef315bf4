package io.unheap.bench.lab.contender;

import io.unheap.Engine;
import io.unheap.collections.BytesMap;
import io.unheap.collections.BytesView;
import java.util.function.Consumer;

/** One thread's handle on a {@link BytesMap}. It reads a value where it lies. */
public final class UnheapBytesMap implements BytesMapContender, Consumer<BytesView> {
    private final Engine engine;
    private final BytesMap map;
    private long word;

    private UnheapBytesMap(Engine engine, BytesMap map) {
        this.engine = engine;
        this.map = map;
    }

    /** Returns a new map, which closes its engine when it is closed. */
    public static SharedBytesMap in(Engine engine) {
        BytesMap map = engine.newBytesMap();
        return () -> new UnheapBytesMap(engine, map);
    }

    @Override
    public void accept(BytesView value) {
        word = value.getLong(0);
    }

    @Override
    public long read(byte[] key) {
        return map.read(key, this) ? word : 0;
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
        engine.close();
    }
}

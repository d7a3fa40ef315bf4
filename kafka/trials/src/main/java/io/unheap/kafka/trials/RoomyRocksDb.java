package io.unheap.kafka.trials;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;

/**
 * Gives all RocksDB stores one block cache that holds all of a trial's state, since the other stores hold theirs in
 * memory too. Kafka's other settings stay, its Bloom filter included.
 */
public final class RoomyRocksDb implements RocksDBConfigSetter {
    /** Kafka loads the outer class under any store, and this one only once RocksDB's library is there. */
    private static final class BlockCache {
        static final Cache SHARED = new LRUCache(1L << 30);
    }

    public RoomyRocksDb() {}

    @Override
    public void setConfig(String store, Options options, Map<String, Object> configs) {
        BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
        options.setTableFormatConfig(table.setBlockCache(BlockCache.SHARED));
    }

    /** The cache outlives each store. */
    @Override
    public void close(String store, Options options) {}
}

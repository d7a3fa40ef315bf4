package io.unheap.kafka;

import static io.unheap.kafka.UnheapStores.MAX_BYTES_CONFIG;

import io.unheap.Engine;
import io.unheap.collections.SortedBytesMap;
import io.unheap.reclaim.Stats;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.streams.StreamsMetrics;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The engine that all the stores of one {@code KafkaStreams} instance share. The first store to open creates it, and
 * the last to close frees it.
 *
 * <p>A store is not told which instance it belongs to, and two instances in a JVM may have equal settings. But each has
 * one {@link StreamsMetrics} object for all its threads, so that object stands for the instance.
 */
final class InstanceMemory {
    private static final Logger LOG = LoggerFactory.getLogger(UnheapStores.class);

    /** Its lock also guards each value's {@link #stores}. */
    private static final IdentityHashMap<StreamsMetrics, InstanceMemory> OPEN = new IdentityHashMap<>();

    /** Idle memory below this is not worth the system calls, nor the page faults to get it back. */
    private static final long IDLE_BYTES_KEPT = 16 << 20;

    private final StreamsMetrics instance;
    private final Engine engine;
    private final StoreSettings settings;
    private final BudgetMetrics metrics;
    private final AtomicLong refusedWrites = new AtomicLong();
    /** Done once all the work given to {@link #freeInBackground} so far is. */
    private volatile CompletableFuture<?> freeing = CompletableFuture.allOf();

    private int stores;

    private InstanceMemory(StateStoreContext context) {
        Map<String, Object> configs = context.appConfigs();
        instance = context.metrics();
        settings = StoreSettings.of(configs);
        settings.unknown().forEach(name -> LOG.warn("Ignoring {}: the only setting is {}", name, MAX_BYTES_CONFIG));
        engine = reserve(settings);
        try {
            metrics = new BudgetMetrics(instance, context.applicationId(), engine, refusedWrites::get);
        } catch (RuntimeException refused) {
            engine.close();
            throw refused;
        }
        LOG.info(
                "The state stores may take {} bytes of native memory ({})",
                engine.stats().maxBytes(),
                MAX_BYTES_CONFIG);
    }

    private static Engine reserve(StoreSettings settings) {
        Engine.Builder builder = Engine.builder();
        settings.maxBytes().ifPresent(builder::maxBytes);
        try {
            return builder.build();
        } catch (IllegalStateException refused) {
            throw new ProcessorStateException(
                    "Could not reserve the native memory for " + MAX_BYTES_CONFIG + ": " + refused.getMessage(),
                    refused);
        }
    }

    /** Returns the memory of a store's instance. The store must later {@link #leave}, once. */
    static InstanceMemory join(StateStoreContext context) {
        synchronized (OPEN) {
            InstanceMemory memory = OPEN.computeIfAbsent(context.metrics(), absent -> new InstanceMemory(context));
            memory.stores++;
            return memory;
        }
    }

    /** Ends a store's share, after it has closed its maps, and gives their pages back to the system. */
    void leave() {
        awaitFreeing();
        // While this store still counts, no other can close the engine under the trim.
        engine.trim();
        synchronized (OPEN) {
            if (--stores == 0) {
                OPEN.remove(instance);
                metrics.remove();
                engine.close();
            }
        }
    }

    SortedBytesMap newMap() {
        return engine.newSortedBytesMap();
    }

    /** Has a short-lived thread close some maps, so that the stream thread does not pause for a large one. */
    synchronized void freeInBackground(Runnable closeMaps) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        Thread.ofPlatform().daemon().name("unheap-expiry").start(() -> {
            try {
                closeMaps.run();
                trimIfMostlyIdle();
            } finally {
                done.complete(true);
            }
        });
        freeing = CompletableFuture.allOf(freeing, done);
    }

    void awaitFreeing() {
        freeing.join();
    }

    /** Gives free pages back to the system if they are most of what it has lent. Otherwise new windows reuse them. */
    private void trimIfMostlyIdle() {
        Stats stats = engine.stats();
        if (stats.committedBytes() - stats.usedBytes() > Math.max(IDLE_BYTES_KEPT, stats.usedBytes())) {
            engine.trim();
        }
    }

    StoreSettings settings() {
        return settings;
    }

    /** Counts a write that has failed for good, and returns what to tell the user about the budget. */
    String refuseWrite() {
        refusedWrites.incrementAndGet();
        Stats stats = engine.stats();
        return "The stores of this instance hold " + stats.liveBytes() + " bytes, and " + MAX_BYTES_CONFIG
                + (settings.maxBytes().isPresent() ? " is " : " is not set, which here allows ")
                + settings.maxBytes().orElse(stats.maxBytes())
                + ". Raise it, shorten the retention or add instances, and then restart: Kafka restores the stores"
                + " from their changelogs";
    }
}

package io.unheap.kafka;

import static io.unheap.kafka.UnheapStores.MAX_BYTES_CONFIG;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/**
 * What the stores take from the Streams configuration.
 *
 * @param maxBytes the budget, or empty for the engine's default
 * @param transactional whether the application asked for stores that hold back uncommitted writes, which these do not
 * @param unknown the names that start like ours and mean nothing
 */
record StoreSettings(OptionalLong maxBytes, boolean transactional, List<String> unknown) {
    static final String NO_READ_COMMITTED = "Unheap's stores do not hold back uncommitted writes, so they cannot"
            + " answer READ_COMMITTED queries. Query with READ_UNCOMMITTED, or use one of Kafka's own stores";

    private static final long LEAST_BYTES = 256L << 10;
    private static final long MOST_BYTES = 64L << 30;

    /** Throws {@link ConfigException} for a setting that the stores cannot honour. */
    static StoreSettings of(Map<String, ?> configs) {
        boolean transactional = has(configs, StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, "true");
        String isolation = StreamsConfig.DEFAULT_INTERACTIVE_QUERY_ISOLATION_LEVEL_CONFIG;
        if (transactional && has(configs, isolation, IsolationLevel.READ_COMMITTED.name())) {
            throw new ConfigException(isolation, configs.get(isolation), NO_READ_COMMITTED);
        }
        List<String> unknown = configs.keySet().stream()
                .filter(name -> name.startsWith("unheap.") && !name.equals(MAX_BYTES_CONFIG))
                .sorted()
                .toList();
        return new StoreSettings(budget(configs.get(MAX_BYTES_CONFIG)), transactional, unknown);
    }

    private static boolean has(Map<String, ?> configs, String name, String value) {
        return String.valueOf(configs.get(name)).trim().equalsIgnoreCase(value);
    }

    private static OptionalLong budget(@Nullable Object value) {
        if (value == null) {
            return OptionalLong.empty();
        }
        long bytes;
        try {
            bytes = Long.parseLong(value.toString().trim());
        } catch (NumberFormatException notWhole) {
            throw badBudget(value);
        }
        if (bytes < LEAST_BYTES || bytes > MOST_BYTES) {
            throw badBudget(value);
        }
        return OptionalLong.of(bytes);
    }

    private static ConfigException badBudget(Object value) {
        return new ConfigException(
                MAX_BYTES_CONFIG,
                value,
                "it must be a whole number of bytes with no unit, from " + LEAST_BYTES + " (256 KiB) to " + MOST_BYTES
                        + " (64 GiB)");
    }

    /** Returns a duration that was given for a store, in milliseconds. */
    static long millis(String store, String what, Duration duration) {
        Objects.requireNonNull(duration, what);
        if (duration.isNegative() || duration.compareTo(Duration.ofMillis(Long.MAX_VALUE)) > 0) {
            throw new IllegalArgumentException(
                    "The " + what + " of store " + store + " must be from 0 to 2^63 - 1 ms, but is " + duration);
        }
        return duration.toMillis();
    }
}

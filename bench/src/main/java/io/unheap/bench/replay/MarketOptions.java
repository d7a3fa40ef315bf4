package io.unheap.bench.replay;

import io.unheap.bench.cli.BadInputException;
import io.unheap.bench.flow.Event;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that size {@code replay --market}. */
final class MarketOptions {
    static final List<String> NAMES = List.of("--symbols", "--orders", "--events", "--heap-mib");

    private static final int MAX_ORDERS = 200_000_000;
    private static final long MAX_EVENTS = 10_000_000_000L;
    private static final long MIN_HEAP_MIB = 32;
    private static final long MAX_HEAP_MIB = 1 << 20;
    private static final long BASE_HEAP_MIB = 128;
    /** About four times what the JDK's book keeps alive under G1, so that neither collector is short of room. */
    private static final long HEAP_BYTES_PER_ORDER = 400;

    @Option(names = "--symbols", paramLabel = "N", description = "Symbols in the market. Default: ${DEFAULT-VALUE}.")
    private int symbols = 2_000;

    @Option(
            names = "--orders",
            paramLabel = "N",
            description = "Resting orders in the market. Default: ${DEFAULT-VALUE}.")
    private int orders = 5_000_000;

    @Option(
            names = "--events",
            paramLabel = "N",
            description = "Measured events in the market. Default: as many as --orders.")
    private @Nullable Long events;

    @Option(
            names = "--heap-mib",
            paramLabel = "N",
            description = "The heap limit of every JVM in the market. Default: 128, plus 400 bytes an order.")
    private @Nullable Long heapMib;

    void check() {
        requireWithin("--symbols", symbols, 1, Event.MAX_SYMBOLS);
        requireWithin("--orders", orders, 1, MAX_ORDERS);
        requireWithin("--events", events(), 1, MAX_EVENTS);
        requireWithin("--heap-mib", heapMib(), MIN_HEAP_MIB, MAX_HEAP_MIB);
    }

    private static void requireWithin(String option, long value, long min, long max) {
        if (value < min || value > max) {
            throw new BadInputException(option + " must be from " + min + " to " + max + ", but is " + value);
        }
    }

    int symbols() {
        return symbols;
    }

    int orders() {
        return orders;
    }

    long events() {
        return events != null ? events : orders;
    }

    long heapMib() {
        return heapMib != null ? heapMib : BASE_HEAP_MIB + ((HEAP_BYTES_PER_ORDER * orders) >> 20);
    }
}

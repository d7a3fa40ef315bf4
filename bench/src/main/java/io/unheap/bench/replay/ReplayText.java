package io.unheap.bench.replay;

import io.unheap.bench.cli.Table;
import io.unheap.bench.cli.Units;
import java.math.BigDecimal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A replay's result for a terminal. */
final class ReplayText {
    private static final int PRICE_DECIMALS = 4;

    private ReplayText() {}

    static String of(ReplayResult result) {
        StringBuilder text = new StringBuilder();
        text.append(Units.count(result.events()) + " events from " + result.source() + "\n\n");
        text.append(table(result));
        result.skipped().forEach((scheme, why) -> text.append(scheme + " is left out: " + why + "\n"));
        Run first = result.runs().getFirst();
        text.append("\nLatency is from when an event was due until it is in the book, over "
                + Units.count(first.latency().events()) + " events at " + Units.count(result.pacedRate())
                + " a second.\n");
        Book book = first.book();
        text.append((result.runs().size() == 1 ? "The run ends with " : "All runs end with the same book: ")
                + Units.count(book.liveOrders()) + " live orders, and " + Units.count(book.unknownOrders())
                + " events for unknown orders.\n");
        text.append(side("bids", book.bidShares(), book.bidLevels(), book.bestBid()));
        text.append(side("asks", book.askShares(), book.askLevels(), book.bestAsk()));
        return text.toString();
    }

    static Table table(ReplayResult result) {
        Table table = new Table(
                1,
                "scheme",
                "events/s",
                "p50",
                "p99",
                "p99.9",
                "heap B/event",
                "GC pauses",
                "peak native",
                "peak garbage");
        for (Run run : result.runs()) {
            boolean onHeap = run.scheme().equals(Measurement.JDK);
            table.row(
                    run.scheme(),
                    Units.rate((double) run.eventsPerSecond()),
                    Units.nanos((double) run.latency().p50Nanos()),
                    Units.nanos((double) run.latency().p99Nanos()),
                    Units.nanos((double) run.latency().p999Nanos()),
                    String.format(Locale.ROOT, "%.1f", run.heapBytesPerEvent()),
                    run.gcPauses() == 0 ? "0" : run.gcPauses() + " (" + run.gcPauseMillis() + " ms)",
                    onHeap ? "-" : Units.bytes(run.peakNativeBytes()),
                    onHeap ? "-" : Units.bytes(run.peakGarbageBytes()));
        }
        return table;
    }

    private static String side(String name, long shares, long levels, @Nullable Long best) {
        if (best == null) {
            return "  " + name + ": none\n";
        }
        return "  " + name + ": " + Units.count(shares) + " shares on " + Units.count(levels) + " levels, best $"
                + BigDecimal.valueOf(best, PRICE_DECIMALS) + "\n";
    }
}

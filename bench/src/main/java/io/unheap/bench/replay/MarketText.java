package io.unheap.bench.replay;

import io.unheap.bench.cli.Table;
import io.unheap.bench.cli.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A market's result for a terminal. */
final class MarketText {
    private MarketText() {}

    static String of(MarketResult result) {
        return title(result) + "\n\n" + table(result) + "\n" + String.join("\n", notes(result));
    }

    static String title(MarketResult result) {
        return "A synthetic market: " + Units.count(result.symbols()) + " symbols, "
                + Units.count(result.restingOrders()) + " resting orders, " + Units.count(result.events())
                + " measured events";
    }

    static Table table(MarketResult result) {
        Table table = new Table(
                1, "run", "events/s", "spread", "longest stall", "resident", "live data", "heap B/event", "GC pauses");
        for (MarketRun run : result.all()) {
            Long resident = run.peakResidentBytes();
            table.row(
                    run.label(),
                    Units.rate((double) run.eventsPerSecond()),
                    run.spread().text(),
                    Units.nanos((double) run.longestStallNanos()),
                    resident == null ? "-" : Units.bytes(resident),
                    Units.bytes(run.liveBytes()),
                    String.format(Locale.ROOT, "%.1f", run.heapBytesPerEvent()),
                    new Pauses(run.gcPauses(), run.gcPauseMillis()).text());
        }
        return table;
    }

    static List<String> notes(MarketResult result) {
        List<String> notes = new ArrayList<>();
        for (MarketRun ours : result.runs()) {
            for (MarketRun jdk : result.runs()) {
                if (Contender.isScheme(ours.scheme()) && jdk.scheme().equals(Contender.JDK)) {
                    notes.add(comparison(ours, jdk));
                }
            }
        }
        notes.add("Each run has its own JVM, whose collector sizes the heap up to " + Units.bytes(result.maxHeapBytes())
                + ". Resident is the process's peak.");
        if (result.runs().stream().anyMatch(run -> run.scheme().equals(Contender.AGRONA))) {
            notes.add(Labels.AGRONA_NOTE);
        }
        if (result.control() != null) {
            notes.add(Labels.CONTROL_NOTE);
        }
        if (!result.runs().isEmpty()) {
            MarketBook book = result.runs().getFirst().book();
            notes.add((result.runs().size() == 1 ? "The run ends with " : "All runs end with the same book: ")
                    + Units.count(book.liveOrders()) + " live orders on " + Units.count(book.levels()) + " levels.");
        }
        return notes;
    }

    private static String comparison(MarketRun ours, MarketRun jdk) {
        Long resident = ours.peakResidentBytes();
        Long jdkResident = jdk.peakResidentBytes();
        return ours.label() + " against " + jdk.label() + ": "
                + Units.ratio(ours.eventsPerSecond(), jdk.eventsPerSecond()) + " the throughput"
                + (ours.spread().overlaps(jdk.spread()) ? " (the spreads overlap)" : "")
                + (resident == null || jdkResident == null
                        ? "."
                        : ", " + Units.ratio(resident, jdkResident) + " the resident memory.");
    }
}

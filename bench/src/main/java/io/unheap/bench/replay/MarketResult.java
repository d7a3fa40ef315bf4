package io.unheap.bench.replay;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that {@code unheap replay --market} found; {@code --json} prints exactly this.
 *
 * @param events how many were measured
 * @param maxHeapBytes the heap limit of every run
 * @param runs those that kept a book
 * @param control the run that did no work, if it was chosen
 */
public record MarketResult(
        String source,
        boolean synthetic,
        int symbols,
        long restingOrders,
        long events,
        long maxHeapBytes,
        List<MarketRun> runs,
        @Nullable MarketRun control) {

    List<MarketRun> all() {
        return Stream.concat(runs.stream(), Stream.ofNullable(control)).toList();
    }

    void requireOneBook() {
        SameBook.require(runs, MarketRun::label, MarketRun::book);
    }
}

package io.unheap.bench.replay;

import io.unheap.bench.cli.Units;
import java.util.List;

/** How far a rate varied within one run: the tenth and the ninetieth percentile of its samples, in events a second. */
public record Spread(long low, long high) {
    static Spread of(List<Lap> laps) {
        long[] rates = laps.stream().mapToLong(Lap::eventsPerSecond).sorted().toArray();
        int tail = rates.length / 10;
        return new Spread(rates[tail], rates[rates.length - 1 - tail]);
    }

    boolean overlaps(Spread other) {
        return low <= other.high && other.low <= high;
    }

    String text() {
        return Units.rate((double) low) + "-" + Units.rate((double) high);
    }
}

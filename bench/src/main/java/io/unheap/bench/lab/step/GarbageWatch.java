package io.unheap.bench.lab.step;

import io.unheap.Engine;
import io.unheap.bench.lab.CellResult.Memory;
import io.unheap.bench.lab.CellResult.Sample;
import io.unheap.reclaim.Stats;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Samples an engine's garbage from a thread of its own. */
final class GarbageWatch {
    private static final long PERIOD_MILLIS = 5;
    private static final int MOST_POINTS = 120;

    private final Engine engine;
    private final Stats atStart;
    private final long startNanos = System.nanoTime();
    private final List<Sample> samples = new ArrayList<>();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(
            Thread.ofPlatform().name("garbage-watch").daemon().factory());

    @SuppressWarnings("FutureReturnValueIgnored") // the task ends with its executor
    GarbageWatch(Engine engine) {
        this.engine = engine;
        atStart = sample();
        timer.scheduleWithFixedDelay(this::sample, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    private synchronized Stats sample() {
        Stats stats = engine.stats();
        samples.add(new Sample((System.nanoTime() - startNanos) / 1e9, stats.retiredBytes()));
        return stats;
    }

    /**
     * Stops, and returns what it saw.
     *
     * @param steady whether garbage is freed as fast as it is made, without which Little's law does not hold
     */
    Memory stop(boolean steady) {
        timer.close();
        Stats atEnd = sample();
        long peak = samples.stream().mapToLong(Sample::bytes).max().orElseThrow();
        // The engine sees peaks between samples too, but its record may date from the warm-up.
        if (atEnd.peakRetiredBytes() > atStart.peakRetiredBytes()) {
            peak = Math.max(peak, atEnd.peakRetiredBytes());
        }
        return summary(
                samples, peak, atEnd.totalRetiredBytes() - atStart.totalRetiredBytes(), atEnd.committedBytes(), steady);
    }

    static Memory summary(List<Sample> samples, long peak, long retired, long committed, boolean steady) {
        double byteSeconds = 0;
        for (int i = 1; i < samples.size(); i++) {
            Sample before = samples.get(i - 1);
            Sample after = samples.get(i);
            byteSeconds += (after.seconds() - before.seconds()) * (before.bytes() + after.bytes()) / 2;
        }
        double seconds = samples.getLast().seconds() - samples.getFirst().seconds();
        Long delay = steady && retired > 0 ? Long.valueOf(Math.round(byteSeconds / retired * 1e9)) : null;
        return new Memory(peak, Math.round(byteSeconds / seconds), retired, delay, committed, thinned(samples));
    }

    /** Keeps the first sample and the highest of each stretch, so that no spike is lost. */
    private static List<Sample> thinned(List<Sample> samples) {
        int stretch = Math.ceilDiv(samples.size(), MOST_POINTS);
        List<Sample> kept = new ArrayList<>(List.of(samples.getFirst()));
        for (int from = 1; from < samples.size(); from += stretch) {
            kept.add(samples.subList(from, Math.min(samples.size(), from + stretch)).stream()
                    .max(Comparator.comparingLong(Sample::bytes))
                    .orElseThrow());
        }
        return kept;
    }
}

package io.unheap.bench.replay;

import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * What one contender made of a flow.
 *
 * @param scheme a scheme's name, {@code jdk}, {@code agrona} or {@code control}
 * @param eventsPerSecond the median of the unpaced passes
 * @param spread of the unpaced passes
 * @param passes how many unpaced passes were measured
 * @param latency from when each event of the paced pass was due to be sent until the book had applied it
 * @param serviceTime what the book took to apply each event of the paced pass, with one reading of the clock
 * @param heapBytesPerEvent what the threads allocated in the unpaced passes
 * @param gcPauses over all measured passes, as is {@code gcPauseMillis}
 * @param peakNativeBytes the most that the engine committed in any unpaced pass
 * @param peakGarbageBytes the most native memory that awaited reclamation in any unpaced pass
 * @param topOfBookReads over all measured passes
 * @param compilerMillis what the JIT compiler spent during the unpaced passes, which a full warm-up makes small
 */
public record ReplayRun(
        String scheme,
        Book book,
        long eventsPerSecond,
        Spread spread,
        int passes,
        Latency latency,
        Latency serviceTime,
        double heapBytesPerEvent,
        long gcPauses,
        long gcPauseMillis,
        long peakNativeBytes,
        long peakGarbageBytes,
        long topOfBookReads,
        long compilerMillis) {

    /** The distribution of a time over the events of the paced pass. */
    public record Latency(
            long events,
            long p50Nanos,
            long p99Nanos,
            long p999Nanos,
            long p9999Nanos,
            long maxNanos,
            List<CurvePoint> curve) {
        static final List<String> HEADINGS = List.of("p50", "p99", "p99.9", "p99.99", "max");

        private static final int CURVE_POINTS_PER_DECADE = 10;

        /** The curve's points are evenly spaced in the number of nines, as far as there are events to tell. */
        static Latency of(Histogram nanos) {
            long events = nanos.getTotalCount();
            List<CurvePoint> curve = new ArrayList<>();
            for (int step = 0; step <= CURVE_POINTS_PER_DECADE * Math.log10((double) events); step++) {
                double percentile = 100 - 100 * Math.pow(10, -step / (double) CURVE_POINTS_PER_DECADE);
                curve.add(new CurvePoint(percentile, nanos.getValueAtPercentile(percentile)));
            }
            return new Latency(
                    events,
                    nanos.getValueAtPercentile(50),
                    nanos.getValueAtPercentile(99),
                    nanos.getValueAtPercentile(99.9),
                    nanos.getValueAtPercentile(99.99),
                    nanos.getMaxValue(),
                    curve);
        }

        /** Returns the figure under each of {@link #HEADINGS}. */
        List<Long> nanos() {
            return List.of(p50Nanos, p99Nanos, p999Nanos, p9999Nanos, maxNanos);
        }
    }

    /** A percentile, below 100, and its latency. */
    public record CurvePoint(double percentile, long nanos) {}
}

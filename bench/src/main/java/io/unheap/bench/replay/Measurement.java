package io.unheap.bench.replay;

import io.unheap.Engine;
import io.unheap.bench.cli.ChildJvm;
import io.unheap.bench.cli.Names;
import io.unheap.bench.flow.Event;
import io.unheap.bench.flow.Spool;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.FenceMode;
import io.unheap.reclaim.Scheme;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** One run, in a JVM of its own: a warm-up, whole passes at full speed, and a paced pass for latency. */
public final class Measurement {
    static final String JDK = "jdk";

    private static final double NANOS_PER_SECOND = 1e9;
    /** The most time for the warm-up and, next, the time for the unpaced passes, as multiples of the paced pass's. */
    private static final double WARM_UP_FACTOR = 2.6;

    private static final double UNPACED_FACTOR = 0.5;
    /** A tiny flow would otherwise spend each phase starting threads. */
    private static final int MAX_PASSES = 200;

    private static final double PACED_WARM_UP_SECONDS = 0.02;
    private static final int FIRST_WARM_UP_EVENTS = 10_000;
    private static final int CURVE_POINTS_PER_DECADE = 10;

    /**
     * @param seconds how long the paced pass lasts, if the flow allows
     * @param maxBytes the engine's budget, or 0 for its default
     */
    record Job(String spool, String scheme, FenceMode fenceMode, long rate, double seconds, long maxBytes) {}

    /** @param run null if the engine's budget ran out */
    record Answer(@Nullable Run run) {}

    private final Job job;
    private final Spool spool;
    private final long[] window;
    private final Histogram latencies = new Histogram(TimeUnit.HOURS.toNanos(1), 3);

    private Measurement(Job job, Spool spool) {
        this.job = job;
        this.spool = spool;
        this.window = new long[(int) Math.min(spool.events(), Pass.WINDOW_EVENTS) * Event.WORDS];
    }

    /** The entry point of the child JVM. */
    public static void main(String[] args) {
        ChildJvm.serve(args, Job.class, Measurement::answer);
    }

    static Answer answer(Job job) {
        try (Spool spool = Spool.open(Path.of(job.spool()))) {
            return new Answer(new Measurement(job, spool).run());
        } catch (MemoryBudgetException full) {
            return new Answer(null);
        }
    }

    private Run run() {
        WarmUp.run(job.seconds() * WARM_UP_FACTOR, round -> {
            // Short rounds first: until it is compiled, word access is very slow.
            long events = Math.min(spool.events(), FIRST_WARM_UP_EVENTS * (round + 1L));
            pacedPass(PACED_WARM_UP_SECONDS);
            pass(events, Pass.UNPACED);
        });
        System.gc();
        List<Pass.Result> unpaced = new ArrayList<>();
        repeatFor(job.seconds() * UNPACED_FACTOR, () -> unpaced.add(pass(spool.events(), Pass.UNPACED)));
        Pass.Result paced = pacedPass(job.seconds());
        return summarise(unpaced, paced);
    }

    private static void repeatFor(double seconds, Runnable step) {
        long start = System.nanoTime();
        int steps = 0;
        do {
            step.run();
        } while (++steps < MAX_PASSES && (double) (System.nanoTime() - start) < seconds * NANOS_PER_SECOND);
    }

    private Pass.Result pacedPass(double seconds) {
        latencies.reset();
        long events = Math.clamp((long) (seconds * (double) job.rate()), 1, spool.events());
        return pass(events, NANOS_PER_SECOND / (double) job.rate());
    }

    private Pass.Result pass(long events, double intervalNanos) {
        try (Storage storage = newStorage()) {
            return new Pass(storage, intervalNanos, latencies).run(spool, events, window);
        }
    }

    private Storage newStorage() {
        if (job.scheme().equals(JDK)) {
            return new JdkStorage();
        }
        Engine.Builder engine = Engine.builder()
                .scheme(Names.parse(Scheme.class, "scheme", job.scheme()))
                .fenceMode(job.fenceMode());
        return new NativeStorage((job.maxBytes() == 0 ? engine : engine.maxBytes(job.maxBytes())).build());
    }

    private Run summarise(List<Pass.Result> unpaced, Pass.Result paced) {
        List<Book> books = unpaced.stream().map(Pass.Result::book).distinct().toList();
        if (books.size() > 1) {
            throw new IllegalStateException("Passes over one flow ended with different books: " + books);
        }
        long[] nanos = unpaced.stream().mapToLong(Pass.Result::nanos).sorted().toArray();
        double events = (double) spool.events();
        Pauses pauses = unpaced.stream().map(Pass.Result::pauses).reduce(paced.pauses(), Pauses::plus);
        double heapBytes =
                (double) unpaced.stream().mapToLong(Pass.Result::heapBytes).sum();
        return new Run(
                job.scheme(),
                books.getFirst(),
                Math.round(events * NANOS_PER_SECOND / (double) Math.max(1, nanos[nanos.length / 2])),
                unpaced.size(),
                latency(),
                heapBytes / (events * unpaced.size()),
                pauses.count(),
                pauses.millis(),
                max(unpaced, Pass.Result::peakNativeBytes),
                max(unpaced, Pass.Result::peakGarbageBytes),
                paced.topReads()
                        + unpaced.stream().mapToLong(Pass.Result::topReads).sum());
    }

    private static long max(List<Pass.Result> passes, ToLongFunction<Pass.Result> figure) {
        return passes.stream().mapToLong(figure).max().orElseThrow();
    }

    /** The curve's points are evenly spaced in the number of nines, as far as there are events to tell. */
    private Run.Latency latency() {
        long events = latencies.getTotalCount();
        List<Run.Point> curve = new ArrayList<>();
        for (int step = 0; step <= CURVE_POINTS_PER_DECADE * Math.log10((double) events); step++) {
            double percentile = 100 - 100 * Math.pow(10, -step / (double) CURVE_POINTS_PER_DECADE);
            curve.add(new Run.Point(percentile, latencies.getValueAtPercentile(percentile)));
        }
        return new Run.Latency(
                events,
                latencies.getValueAtPercentile(50),
                latencies.getValueAtPercentile(99),
                latencies.getValueAtPercentile(99.9),
                latencies.getMaxValue(),
                curve);
    }
}

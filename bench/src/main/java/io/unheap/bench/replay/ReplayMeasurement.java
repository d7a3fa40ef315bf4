package io.unheap.bench.replay;

import io.unheap.bench.cli.ChildJvm;
import io.unheap.bench.cli.DefaultScheme;
import io.unheap.bench.cli.FailureException;
import io.unheap.bench.flow.Spool;
import io.unheap.bench.replay.Pipeline.FeedPace;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.FenceMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One run, in a JVM of its own: a warm-up, whole passes at full speed, and a paced pass. Only the paced pass times
 * single events, so the clock costs the throughput nothing.
 */
public final class ReplayMeasurement {
    static final long DEFAULT_RATE = 100_000;
    static final double DEFAULT_SECONDS = 1;

    private static final double SMOKE_SECONDS = 0.02;

    /** One collector on every machine, and a heap whose first touches are not charged to the JDK's collections. */
    private static final List<String> JVM_FLAGS =
            List.of("-XX:+UseG1GC", "-Xms256m", "-XX:+AlwaysPreTouch", WarmUp.COMPILER_THREADS, AgronaChannel.JVM_FLAG);

    private static final double NANOS_PER_SECOND = 1e9;
    /** The most time for the warm-up and, next, the time for the unpaced passes, as multiples of the paced pass's. */
    private static final double WARM_UP_FACTOR = 4;

    private static final double UNPACED_FACTOR = 0.5;
    /** A tiny flow would otherwise spend each phase starting threads. */
    private static final int MAX_PASSES = 200;

    private static final double PACED_WARM_UP_SECONDS = 0.02;
    private static final int FIRST_WARM_UP_EVENTS = 10_000;

    /**
     * @param seconds how long the paced pass lasts, if the flow allows
     * @param maxBytes the engine's budget, or 0 for its default
     */
    record ReplayJob(String spool, String scheme, FenceMode fenceMode, long rate, double seconds, long maxBytes) {}

    /** @param run null if the engine's budget ran out */
    record ReplayAnswer(@Nullable ReplayRun run) {}

    /** One trip of the flow, or of its start, through an empty book. */
    private record FlowPass(Lap lap, Book book, long peakNativeBytes, long peakGarbageBytes, long topReads) {}

    private final ReplayJob job;
    private final Spool spool;
    private final Contender contender;
    private final long[] window;
    private final Timings timings = new Timings();

    private ReplayMeasurement(ReplayJob job, Spool spool, Contender contender) {
        this.contender = contender;
        this.job = job;
        this.spool = spool;
        this.window = Pipeline.newWindow(spool);
    }

    /**
     * Returns the runs that {@code unheap replay} makes with no options for the default scheme, and for the JDK.
     *
     * @param smoke whether to cut them short, only to show that they run
     */
    public static List<ReplayRun> defaultAndJdk(Spool spool, boolean smoke, Consumer<String> progress) {
        List<ReplayRun> runs = new ArrayList<>();
        for (String name : List.of(DefaultScheme.get().id(), Contender.JDK)) {
            ReplayJob job = new ReplayJob(
                    spool.path().toString(),
                    name,
                    FenceMode.ASYMMETRIC,
                    DEFAULT_RATE,
                    smoke ? SMOKE_SECONDS : DEFAULT_SECONDS,
                    0);
            ReplayRun run = inChildJvm(job, progress);
            if (run == null) {
                throw new FailureException(name + ": this flow filled its budget of half of memory");
            }
            runs.add(run);
        }
        SameBook.require(runs, ReplayRun::scheme, ReplayRun::book);
        return runs;
    }

    /** Runs a job in a new JVM. Returns null if the engine's budget ran out. */
    static @Nullable ReplayRun inChildJvm(ReplayJob job, Consumer<String> progress) {
        return ChildJvm.call(job.scheme(), ReplayMeasurement.class, JVM_FLAGS, job, ReplayAnswer.class, progress)
                .run();
    }

    /** The entry point of the child JVM. */
    public static void main(String[] args) {
        ChildJvm.serve(args, ReplayJob.class, ReplayMeasurement::answer);
    }

    static ReplayAnswer answer(ReplayJob job) {
        try (Spool spool = Spool.open(Path.of(job.spool()));
                Contender contender = Contender.open(job.scheme(), job.fenceMode(), job.maxBytes())) {
            return new ReplayAnswer(new ReplayMeasurement(job, spool, contender).run());
        } catch (MemoryBudgetException full) {
            return new ReplayAnswer(null);
        }
    }

    private ReplayRun run() {
        WarmUp.run(job.seconds() * WARM_UP_FACTOR, round -> {
            // Short rounds first: until it is compiled, word access is very slow.
            long events = Math.min(spool.events(), FIRST_WARM_UP_EVENTS * (round + 1L));
            pacedPass(PACED_WARM_UP_SECONDS);
            pass(events, FeedPace.FULL_SPEED);
        });
        System.gc();
        List<FlowPass> unpaced = new ArrayList<>();
        long compiled = WarmUp.compilerMillis();
        repeatFor(job.seconds() * UNPACED_FACTOR, () -> unpaced.add(pass(spool.events(), FeedPace.FULL_SPEED)));
        long compilerMillis = WarmUp.compilerMillis() - compiled;
        return summarise(unpaced, pacedPass(job.seconds()), compilerMillis);
    }

    private static void repeatFor(double seconds, Runnable step) {
        long start = System.nanoTime();
        int steps = 0;
        do {
            step.run();
        } while (++steps < MAX_PASSES && (double) (System.nanoTime() - start) < seconds * NANOS_PER_SECOND);
    }

    private FlowPass pacedPass(double seconds) {
        timings.reset();
        long events = Math.clamp((long) (seconds * (double) job.rate()), 1, spool.events());
        return pass(events, FeedPace.timed(job.rate(), timings));
    }

    private FlowPass pass(long events, FeedPace pace) {
        contender.clear();
        try (Pipeline pipeline = new Pipeline(contender, 1, pace)) {
            Lap lap = pipeline.run(spool, events, window);
            return new FlowPass(
                    lap,
                    Book.of(pipeline.book()),
                    contender.peakNativeBytes(),
                    contender.peakGarbageBytes(),
                    pipeline.topReads());
        }
    }

    private ReplayRun summarise(List<FlowPass> unpaced, FlowPass paced, long compilerMillis) {
        List<Book> books = unpaced.stream().map(FlowPass::book).distinct().toList();
        if (books.size() > 1) {
            throw new IllegalStateException("Passes over one flow ended with different books: " + books);
        }
        List<Lap> laps = unpaced.stream().map(FlowPass::lap).toList();
        long[] rates = laps.stream().mapToLong(Lap::eventsPerSecond).sorted().toArray();
        Lap total = laps.stream().reduce(Lap.NONE, Lap::plus);
        Pauses pauses = total.pauses().plus(paced.lap().pauses());
        return new ReplayRun(
                job.scheme(),
                books.getFirst(),
                rates[(rates.length - 1) / 2],
                Spread.of(laps),
                unpaced.size(),
                ReplayRun.Latency.of(timings.latency),
                ReplayRun.Latency.of(timings.service),
                total.heapBytesPerEvent(),
                pauses.count(),
                pauses.millis(),
                max(unpaced, FlowPass::peakNativeBytes),
                max(unpaced, FlowPass::peakGarbageBytes),
                paced.topReads()
                        + unpaced.stream().mapToLong(FlowPass::topReads).sum(),
                compilerMillis);
    }

    private static long max(List<FlowPass> passes, ToLongFunction<FlowPass> figure) {
        return passes.stream().mapToLong(figure).max().orElseThrow();
    }
}

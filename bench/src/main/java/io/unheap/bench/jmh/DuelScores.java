package io.unheap.bench.jmh;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs a {@link Duel} in fresh JVMs, and collects each side's rounds. */
final class DuelScores {
    private static final TimeValue ROUND = TimeValue.milliseconds(200);
    private static final int WARM_UP_ROUNDS_EACH = 9;
    private static final int MEASURED_ROUNDS_EACH = 9;

    /** The heap is touched first, or the side that allocates would pay for its page faults in so short a run. */
    private static final List<String> JVM_FLAGS = List.of(
            "-Xms1g",
            "-Xmx1g",
            "-XX:+AlwaysPreTouch",
            "-XX:+UseTransparentHugePages",
            "--enable-native-access=ALL-UNNAMED",
            "--sun-misc-unsafe-memory-access=allow",
            "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
            // Each side's loop is compiled alone, so that neither uses up the other's allowance for inlining.
            "-XX:CompileCommand=quiet",
            "-XX:CompileCommand=dontinline,io.unheap.bench.*::batch");

    private final Duel duel;
    private final String flow;
    private final List<IterationResult> rounds = new ArrayList<>();

    DuelScores(Duel duel, String flow) {
        this.duel = duel;
        this.flow = flow;
    }

    Duel duel() {
        return duel;
    }

    /** Adds the rounds of one more JVM. */
    void run() throws RunnerException {
        Options options = new OptionsBuilder()
                .include(Pattern.quote(DuelBenchmark.class.getName() + ".work") + "$")
                .param("row", duel.id())
                .param("flow", flow)
                .threads(duel.threads())
                .forks(1)
                .warmupIterations(2 * WARM_UP_ROUNDS_EACH)
                .measurementIterations(2 * MEASURED_ROUNDS_EACH)
                .warmupTime(ROUND)
                .measurementTime(ROUND)
                .jvmArgs(JVM_FLAGS.toArray(String[]::new))
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
        new Runner(options).runSingle().getBenchmarkResults().forEach(jvm -> rounds.addAll(jvm.getIterationResults()));
    }

    /** Returns our operations a second in each round, in rising order. */
    double[] ours() {
        return rates("ours");
    }

    /** Returns the peer's operations a second in each round, in rising order. */
    double[] peer() {
        return rates("peer");
    }

    /** Returns our heap bytes an operation in each round, in rising order. JMH gives them for a batch. */
    double[] heapBytes() {
        return roundsOf("ours").stream()
                .mapToDouble(round -> score(round, Comparison.HEAP_BYTES)
                        * round.getPrimaryResult().getScore()
                        / score(round, "ours"))
                .sorted()
                .toArray();
    }

    private double[] rates(String side) {
        return roundsOf(side).stream()
                .mapToDouble(round -> score(round, side))
                .sorted()
                .toArray();
    }

    private List<IterationResult> roundsOf(String side) {
        List<IterationResult> own =
                rounds.stream().filter(round -> score(round, side) > 0).toList();
        if (2 * own.size() != rounds.size()) {
            throw new IllegalStateException("In " + duel.id() + ", the side '" + side + "' did no work in some round");
        }
        return own;
    }

    private static double score(IterationResult round, String name) {
        return Objects.requireNonNull(round.getSecondaryResults().get(name)).getScore();
    }
}

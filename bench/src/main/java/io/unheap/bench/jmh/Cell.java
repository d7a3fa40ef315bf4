package io.unheap.bench.jmh;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One benchmark method with its parameters. */
record Cell(Class<?> type, String method, int threads, Map<String, String> parameters) {
    /** The same for every contender: a fixed heap on huge pages, and the access that the peers ask for. */
    private static final List<String> JVM_FLAGS = List.of(
            "-Xms6g",
            "-Xmx6g",
            "-XX:+UseTransparentHugePages",
            "--enable-native-access=ALL-UNNAMED",
            "--sun-misc-unsafe-memory-access=allow",
            "-Dslf4j.internal.verbosity=ERROR",
            "-Dchronicle.analytics.disable=true",
            "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED",
            "--add-exports=jdk.unsupported/sun.misc=ALL-UNNAMED",
            "--add-exports=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED",
            "--add-opens=jdk.compiler/com.sun.tools.javac=ALL-UNNAMED",
            "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
            "--add-opens=java.base/java.io=ALL-UNNAMED",
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "--add-opens=java.base/java.util=ALL-UNNAMED");

    private static final TimeValue ITERATION = TimeValue.milliseconds(500);

    Cell with(String name, Object value) {
        Map<String, String> more = new TreeMap<>(parameters);
        more.put(name, value.toString());
        return new Cell(type, method, threads, more);
    }

    Cell withThreads(int count) {
        return new Cell(type, method, count, parameters);
    }

    /** Runs it in a fresh JVM, and returns its iterations. */
    List<IterationResult> run() throws RunnerException {
        boolean growth = type == GrowthBenchmark.class;
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(type.getName() + "." + method) + "$")
                .threads(threads)
                .forks(1)
                .syncIterations(!growth)
                .warmupIterations(growth ? 1 : 5 * Math.max(2, threads)) // busy threads leave the compiler little time
                .measurementIterations(growth ? 1 : 3)
                .warmupTime(growth ? TimeValue.milliseconds(1) : ITERATION)
                .measurementTime(growth ? TimeValue.milliseconds(1) : ITERATION)
                .jvmArgs(JVM_FLAGS.toArray(String[]::new))
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach(options::param);
        List<IterationResult> iterations = new ArrayList<>();
        new Runner(options.build())
                .runSingle()
                .getBenchmarkResults()
                .forEach(fork -> iterations.addAll(fork.getIterationResults()));
        return iterations;
    }
}

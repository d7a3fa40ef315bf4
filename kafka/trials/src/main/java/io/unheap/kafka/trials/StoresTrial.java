package io.unheap.kafka.trials;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs {@link StoreBenchmark} on all three stores, and prints Unheap's ratio to the others. */
@Command(
        name = "stores",
        description = "Measures the three stores with JMH, through the store interface. It needs no broker.",
        showDefaultValues = true)
final class StoresTrial implements Callable<Integer> {
    private static final String ROW = "%-20s %18s %18s %18s %11s %13s%n";

    /** Each is a method of the benchmark. */
    enum StoreCall {
        READ_MODIFY_WRITE("readModifyWrite"),
        FEW_WINDOWS("fetch3Of3Windows"),
        MANY_WINDOWS("fetch10Of100Windows");

        private final String method;

        StoreCall(String method) {
            this.method = method;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec command;

    @Option(names = "--only", split = ",", description = "Some of: ${COMPLETION-CANDIDATES}.")
    List<StoreCall> calls = new ArrayList<>(List.of(StoreCall.values()));

    @Option(names = "--keys", description = "The number of keys.")
    int keys = 1_000_000;

    @Option(names = "--forks", description = "The number of JVMs for each figure.")
    int forks = 1;

    @Option(names = "--millis", description = "The length of each of 4 rounds of warm-up and 5 of measurement.")
    int millis = 1_000;

    @Override
    public Integer call() throws Exception {
        KafkaTrials.requireRange(command, "--keys", keys, 100, 10_000_000);
        KafkaTrials.requireRange(command, "--forks", forks, 1, 100);
        KafkaTrials.requireRange(command, "--millis", millis, 1, 600_000);
        try (Workspace workspace = new Workspace()) {
            List<String> flags = new ArrayList<>(workspace.jvmFlags());
            flags.addAll(List.of("-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC"));
            OptionsBuilder builder = new OptionsBuilder();
            calls.forEach(call -> builder.include(StoreBenchmark.class.getName() + "." + call.method));
            Options options = builder.param("keys", Integer.toString(keys))
                    .forks(forks)
                    .jvmArgs(flags.toArray(String[]::new))
                    .warmupIterations(4)
                    .warmupTime(TimeValue.milliseconds(millis))
                    .measurementIterations(5)
                    .measurementTime(TimeValue.milliseconds(millis))
                    .shouldFailOnError(true)
                    .build();
            print(new Runner(options, OutputFormatFactory.createFormatInstance(System.err, VerboseMode.NORMAL)).run());
        }
        return 0;
    }

    private static void print(Collection<RunResult> runs) {
        Map<String, Map<Backend, Result<?>>> byMethod = new TreeMap<>();
        for (RunResult run : runs) {
            byMethod.computeIfAbsent(run.getPrimaryResult().getLabel(), absent -> new EnumMap<>(Backend.class))
                    .put(Backend.valueOf(run.getParams().getParam("backend")), run.getPrimaryResult());
        }
        System.out.printf(ROW, "thousands a second", "unheap", "rocksdb", "in-memory", "vs rocksdb", "vs in-memory");
        byMethod.forEach((method, results) -> {
            List<Result<?>> inOrder = List.copyOf(results.values());
            List<Object> cells = new ArrayList<>(List.of(method));
            inOrder.forEach(result -> cells.add(
                    String.format(Locale.ROOT, "%.0f +- %.0f", result.getScore() / 1e3, result.getScoreError() / 1e3)));
            double ours = inOrder.getFirst().getScore();
            inOrder.stream()
                    .skip(1)
                    .forEach(peer -> cells.add(String.format(Locale.ROOT, "%.2f", ours / peer.getScore())));
            System.out.printf(ROW, cells.toArray());
        });
    }
}

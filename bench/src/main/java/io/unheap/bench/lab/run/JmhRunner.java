package io.unheap.bench.lab.run;

import io.unheap.bench.cli.Json;
import io.unheap.bench.lab.CellParameter;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.Protocol;
import io.unheap.bench.lab.Schedule;
import io.unheap.bench.lab.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.CompilerHints;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The one place where JMH is started. It forks no JVM, since the lab has started one for the purpose. */
final class JmhRunner {
    private JmhRunner() {}

    /**
     * Returns what JMH would ask of a JVM that it forked itself: the loop is compiled alone with the benchmark inside it,
     * and consuming a result costs nothing.
     */
    static List<String> jvmFlags() {
        List<String> flags = new ArrayList<>(List.of("-Djmh.ignoreLock=true"));
        CompilerHints.addCompilerHints(flags);
        return flags;
    }

    /** Runs a cell's workload in this JVM, and returns the measured iterations in order. */
    static List<IterationResult> iterations(LabCell cell, Timing timing) {
        Protocol protocol = cell.protocol();
        Schedule schedule = protocol.schedule(cell.threads(), timing);
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote("." + cell.workload().benchmark()) + "$")
                .param(CellParameter.NAME, Json.line(cell))
                .forks(0)
                .threads(cell.threads())
                .mode(Mode.Throughput)
                .timeUnit(TimeUnit.SECONDS)
                // To keep threads in step, JMH makes calls that it does not measure. A growth is too long for that.
                .syncIterations(protocol != Protocol.GROWTH)
                .warmupIterations(schedule.warmups())
                .warmupTime(TimeValue.milliseconds(schedule.warmupMillis()))
                .measurementIterations(schedule.iterations())
                .measurementTime(TimeValue.milliseconds(schedule.iterationMillis()))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        if (protocol != Protocol.STEPS) { // whose threads count their own allocation
            options.addProfiler(GCProfiler.class);
        }
        try {
            return List.copyOf(new Runner(options.build())
                    .runSingle()
                    .getAggregatedResult()
                    .getIterationResults());
        } catch (RunnerException e) {
            throw new IllegalStateException(e);
        }
    }
}

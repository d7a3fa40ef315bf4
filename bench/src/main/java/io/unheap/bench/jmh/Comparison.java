package io.unheap.bench.jmh;

import io.unheap.bench.cli.BadInputException;
import io.unheap.bench.cli.Table;
import io.unheap.bench.flow.LobsterReader;
import io.unheap.bench.flow.Spool;
import io.unheap.bench.jmh.Matches.Match;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures our structures and their peers in one run, and prints the ratios. {@code bench/compare} starts it. */
@Command(name = "compare", mixinStandardHelpOptions = true, description = "Measures Unheap beside its peers with JMH.")
public final class Comparison implements Callable<Integer> {
    static final String HEAP_BYTES = "gc.alloc.rate.norm";

    @Parameters(
            arity = "0..1",
            paramLabel = "REGEX",
            description =
                    "Which rows, by name or by group: work, defaults, mixed-schemes, growth, walks, papers, interval, variations.")
    private Pattern only = Pattern.compile("");

    @Option(names = "--rounds", description = "JVMs for each contender, taken in turn (default: ${DEFAULT-VALUE}).")
    private int rounds = 3;

    @Option(
            names = "--flow",
            paramLabel = "FILE",
            description = "A LOBSTER message file for the order book's rows (default: a synthetic flow).")
    private @Nullable Path flowFile;

    private final Map<Cell, List<IterationResult>> results = new LinkedHashMap<>();

    /** Runs the comparison. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new Comparison()).execute(args));
    }

    @Override
    public Integer call() throws RunnerException {
        Path file = flowFile;
        if (file == null) {
            return compare(BookWork.SYNTHETIC);
        }
        try (Spool spool = Spool.of(sink -> LobsterReader.read(file, sink))) {
            return compare(spool.path().toString());
        } catch (BadInputException e) {
            System.err.println(e.getMessage());
            return CommandLine.ExitCode.USAGE;
        }
    }

    private int compare(String flow) throws RunnerException {
        List<ReplayScores> replays = Stream.of(new ReplayScores(flow))
                .filter(replay ->
                        only.matcher(Duels.GROUP + " " + replay.name()).find())
                .toList();
        List<Match> matches = Matches.all().stream()
                .filter(match ->
                        only.matcher(match.group() + " " + match.name()).find())
                .toList();
        List<DuelScores> duels = Duels.all(flow).stream()
                .filter(duel -> only.matcher(Duels.GROUP + " " + duel.name()).find())
                .map(duel -> new DuelScores(duel, flow))
                .toList();
        if ((matches.isEmpty() && duels.isEmpty() && replays.isEmpty()) || rounds < 1) {
            System.err.println(rounds < 1 ? "--rounds must be at least 1" : "No row matches " + only);
            return CommandLine.ExitCode.USAGE;
        }
        List<Cell> cells = matches.stream()
                .flatMap(match -> Stream.of(match.ours(), match.other()))
                .distinct()
                .toList();
        CpuTime start = CpuTime.now();
        for (ReplayScores replay : replays) {
            for (int run = 0; run < rounds; run++) {
                System.err.printf("%d of %d: %s%n", run + 1, rounds, replay.name());
                replay.run();
            }
        }
        for (int run = 0; run < rounds * duels.size(); run++) {
            DuelScores scores = duels.get(run % duels.size());
            System.err.printf(
                    "%d of %d: %s%n",
                    run + 1, rounds * duels.size(), scores.duel().id());
            scores.run();
        }
        // Round by round, so that a slow spell of the machine falls on all contenders alike.
        for (int run = 0; run < rounds * cells.size(); run++) {
            Cell cell = cells.get(run % cells.size());
            System.err.printf("%d of %d: %s %s%n", run + 1, rounds * cells.size(), cell.method(), cell.parameters());
            results.computeIfAbsent(cell, unused -> new ArrayList<>()).addAll(cell.run());
        }
        Table table =
                new Table(3, "group", "ours", "against", "median (range)", "peer's", "ratio", "target", "heap B/op");
        replays.forEach(scores -> table.row(row(scores)));
        duels.forEach(scores -> table.row(row(scores)));
        matches.forEach(match -> table.row(row(match)));
        System.out.println("Scores are millions of operations a second, except in the group growth.");
        System.out.println(table);
        start.stolenSince()
                .ifPresent(share -> System.out.println(format(
                        "The hypervisor took %.1f%% of the processor time. Above a few percent, distrust these figures.",
                        100 * share)));
        return CommandLine.ExitCode.OK;
    }

    private List<String> row(Match match) {
        double[] ours = sorted(match.ours(), match.metric());
        double[] other = sorted(match.other(), match.metric());
        double ratio = median(ours) / median(other);
        boolean growth = match.ours().type() == GrowthBenchmark.class;
        return List.of(
                match.group(),
                match.name(),
                match.against(),
                describe(ours, growth),
                describe(other, growth),
                format("%.3f", ratio),
                verdict(ratio, match.target()),
                growth ? "" : format("%.3f", median(sorted(match.ours(), HEAP_BYTES))));
    }

    private static List<String> row(DuelScores scores) {
        Duel duel = scores.duel();
        double ratio = median(scores.ours()) / median(scores.peer());
        return List.of(
                Duels.GROUP,
                duel.name(),
                duel.against(),
                describe(scores.ours(), false),
                describe(scores.peer(), false),
                format("%.3f", ratio),
                verdict(ratio, duel.target()),
                format("%.3f", median(scores.heapBytes())));
    }

    private static List<String> row(ReplayScores scores) {
        double ratio = median(scores.ours()) / median(scores.peer());
        return List.of(
                Duels.GROUP,
                scores.name(),
                ReplayScores.AGAINST,
                describe(scores.ours(), false),
                describe(scores.peer(), false),
                format("%.3f", ratio),
                verdict(ratio, ReplayScores.TARGET),
                format("%.3f", median(scores.heapBytes())));
    }

    private static String verdict(double ratio, double target) {
        boolean met = target > 0 ? ratio >= target : ratio <= -target;
        return target == 0
                ? ""
                : format("%s %.2f %s", target > 0 ? ">=" : "<=", Math.abs(target), met ? "met" : "SHORT");
    }

    private double[] sorted(Cell cell, String metric) {
        return Objects.requireNonNull(results.get(cell)).stream()
                .mapToDouble(iteration -> metric.equals(Matches.SCORE)
                        ? iteration.getPrimaryResult().getScore()
                        : Objects.requireNonNull(iteration.getSecondaryResults().get(metric))
                                .getScore())
                .sorted()
                .toArray();
    }

    private static double median(double[] sorted) {
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }

    private static String describe(double[] sorted, boolean plain) {
        double unit = plain ? 1 : 1e6;
        return format("%.3g (%.3g-%.3g)", median(sorted) / unit, sorted[0] / unit, sorted[sorted.length - 1] / unit);
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}

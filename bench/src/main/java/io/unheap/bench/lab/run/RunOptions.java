package io.unheap.bench.lab.run;

import io.unheap.bench.cli.Output;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.LabResults;
import io.unheap.bench.lab.Plan;
import io.unheap.bench.lab.show.Findings;
import io.unheap.bench.report.Provenance;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that {@code bench}, {@code study} and {@code bench/compare} share. */
public final class RunOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command = CommandSpec.create();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where report.html, results.csv and results.json go. Default: lab-results/NAME-TIME.")
    private @Nullable Path directory;

    @Option(names = "--report", paramLabel = "FILE", description = "Write the HTML report here instead.")
    private @Nullable Path report;

    @Option(names = "--csv", paramLabel = "FILE", description = "Write the CSV here instead.")
    private @Nullable Path csv;

    @Option(names = "--jvm-arg", paramLabel = "FLAG", description = "A flag for the measuring JVMs. Repeatable.")
    private List<String> jvmArguments = new ArrayList<>();

    @Option(names = "--smoke", description = "Run each cell for an instant, only to show that it runs.")
    private boolean smoke;

    @Option(names = "--dry-run", description = "Print the cells and how long they would take, and run none.")
    private boolean dryRun;

    public boolean isSmoke() {
        return smoke;
    }

    /** Runs a plan and presents its results, with whatever {@code reader} finds in them. */
    public void run(String name, String title, Plan plan, Output output, Function<LabResults, Findings> reader) {
        if (dryRun) {
            output.result(Map.of("plan", plan, "millis", plan.millis()), () -> listing(plan));
            return;
        }
        Provenance origin = Provenance.of(command);
        Path home = Objects.requireNonNullElseGet(
                directory,
                () -> Path.of("lab-results", name + "-" + origin.started().replaceAll("[-:]", "")));
        PlanRun.ResultFiles files = new PlanRun.ResultFiles(
                home.resolve("results.json"),
                Objects.requireNonNullElse(csv, home.resolve("results.csv")),
                Objects.requireNonNullElse(report, home.resolve("report.html")));
        new PlanRun(title, plan, origin, files, output, reader).execute(jvmArguments);
    }

    private static String listing(Plan plan) {
        StringBuilder text = new StringBuilder();
        for (LabCell cell : plan.cells()) {
            text.append(cell)
                    .append(cell.refusal().map(reason -> ": skipped: " + reason).orElse(""))
                    .append('\n');
        }
        return text + plan.summary();
    }
}

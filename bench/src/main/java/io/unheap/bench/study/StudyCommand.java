package io.unheap.bench.study;

import io.unheap.bench.cli.BadInputException;
import io.unheap.bench.cli.Names;
import io.unheap.bench.cli.Output;
import io.unheap.bench.lab.run.RunOptions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code unheap study}. A verdict against a paper is a result, so it does not change the exit status. */
@Command(name = "study", description = "Rerun a paper's experiment, and set its findings beside this machine's.")
public final class StudyCommand implements Runnable {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "With none, list the studies.")
    private @Nullable String name;

    @Option(names = "--full", description = "Use the paper's sizes, and three JVMs for each cell. It is slow.")
    private boolean full;

    @Mixin
    private RunOptions options = new RunOptions();

    @Mixin
    private Output output = new Output();

    record ListedStudy(String name, String question, String papers) {}

    @Override
    public void run() {
        if (name == null) {
            list();
            return;
        }
        Study study = Names.parse(Study.class, "study", name);
        if (full && options.isSmoke()) {
            throw new BadInputException("choose one of --full and --smoke");
        }
        Design.Size unlessSmoke = full ? Design.Size.FULL : Design.Size.DEFAULT;
        Design design = study.design(
                options.isSmoke() ? Design.Size.SMOKE : unlessSmoke,
                Runtime.getRuntime().availableProcessors());
        options.run(
                study.id(),
                "Unheap study: " + study.id(),
                design.plan(),
                output,
                results -> design.findings(study, results));
    }

    private void list() {
        List<ListedStudy> entries = Arrays.stream(Study.values())
                .map(study -> new ListedStudy(study.id(), study.question, study.papers))
                .toList();
        output.result(
                entries,
                () -> entries.stream()
                        .map(entry -> "%-23s%s\n%23s(%s)".formatted(entry.name(), entry.question(), "", entry.papers()))
                        .collect(Collectors.joining("\n")));
    }
}

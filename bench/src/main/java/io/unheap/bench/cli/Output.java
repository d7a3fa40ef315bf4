package io.unheap.bench.cli;

import java.io.PrintWriter;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A mixin that gives a command {@code --json}, and keeps its result on stdout apart from its progress on stderr. */
public final class Output {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command = CommandSpec.create();

    @Option(names = "--json", description = "Print one JSON value, and nothing else, on stdout.")
    private boolean json;

    /** Prints the command's result: {@code value} as JSON, or else {@code text}. */
    public void result(Object value, Supplier<String> text) {
        print(command.commandLine().getOut(), json ? Json.indented(value) : text.get());
    }

    /** Prints a line of progress. */
    public void progress(String line) {
        print(command.commandLine().getErr(), line);
    }

    private static void print(PrintWriter writer, String text) {
        writer.println(text.stripTrailing());
        writer.flush();
    }
}

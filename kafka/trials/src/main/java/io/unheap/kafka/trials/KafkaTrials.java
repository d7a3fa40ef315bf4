package io.unheap.kafka.trials;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The command line of {@code kafka/try}. Bad input gets one line and status 2, and a failed trial status 1. */
@Command(
        name = "kafka/try",
        description = "Tries Unheap's Kafka Streams stores. Everything runs on loopback and in a temporary folder.",
        subcommands = {FailoverTrial.class, PipelineTrial.class, StoresTrial.class})
public final class KafkaTrials {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    private KafkaTrials() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new KafkaTrials())
                .registerConverter(Backend.class, Backend::named)
                .setParameterExceptionHandler((failure, given) -> {
                    System.err.println("kafka/try: " + failure.getMessage() + " (see --help)");
                    return 2;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof TrialFailedException)) {
                        throw failure;
                    }
                    System.err.println("kafka/try: " + failure.getMessage());
                    return 1;
                })
                .execute(arguments));
    }

    static void requireRange(CommandSpec command, String flag, int value, int least, int most) {
        if (value < least || value > most) {
            throw new ParameterException(
                    command.commandLine(), flag + " must be from " + least + " to " + most + ", but is " + value);
        }
    }
}

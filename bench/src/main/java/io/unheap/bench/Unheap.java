package io.unheap.bench;

import io.unheap.bench.cli.BadInputException;
import io.unheap.bench.cli.FailureException;
import io.unheap.bench.cli.Names;
import io.unheap.bench.lab.BenchCommand;
import io.unheap.bench.replay.ReplayCommand;
import io.unheap.bench.stress.StressCommand;
import io.unheap.bench.study.StudyCommand;
import io.unheap.reclaim.FenceMode;
import io.unheap.reclaim.Scheme;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. It exits with 0 on success, 1 when a run fails, and 2 on bad input. */
@Command(
        name = "unheap",
        description = "Concurrent data structures in native memory, with a choice of reclamation scheme.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Unheap.Version.class,
        usageHelpAutoWidth = true,
        subcommands = {
            ReplayCommand.class,
            ListCommand.class,
            StressCommand.class,
            BenchCommand.class,
            StudyCommand.class,
        })
public final class Unheap {
    private Unheap() {}

    /** Runs one command and exits with its status. */
    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    /** Returns the commands, ready to execute. */
    public static CommandLine commandLine() {
        return new CommandLine(new Unheap())
                .setExpandAtFiles(false)
                .registerConverter(Scheme.class, text -> Names.parse(Scheme.class, "scheme", text))
                .registerConverter(FenceMode.class, text -> Names.parse(FenceMode.class, "fence mode", text))
                .setParameterExceptionHandler((exception, args) -> badArguments(exception))
                .setExecutionExceptionHandler(Unheap::failed);
    }

    private static int badArguments(ParameterException exception) {
        CommandLine command = exception.getCommandLine();
        String cause =
                exception.getCause() instanceof BadInputException bad ? bad.getMessage() : exception.getMessage();
        if (!command.getSubcommands().isEmpty()) {
            cause += "; the commands are "
                    + String.join(", ", command.getHelp().subcommands().keySet());
        } else if (exception instanceof UnmatchedArgumentException) {
            cause += "; see " + command.getCommandSpec().qualifiedName() + " --help";
        }
        return complain(command, cause, ExitCode.USAGE);
    }

    private static int failed(Exception exception, CommandLine command, ParseResult parsed) throws Exception {
        if (exception instanceof BadInputException) {
            return complain(command, exception.getMessage(), ExitCode.USAGE);
        }
        if (exception instanceof FailureException) {
            return complain(command, exception.getMessage(), ExitCode.SOFTWARE);
        }
        throw exception;
    }

    private static int complain(CommandLine command, @Nullable String cause, int status) {
        command.getErr().println("unheap: " + String.valueOf(cause).replaceAll("[\\p{Cntrl}\\v]+", " "));
        command.getErr().flush();
        return status;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Unheap.class.getPackage().getImplementationVersion();
            return new String[] {"unheap " + Objects.requireNonNullElse(version, "(unpackaged)")};
        }
    }
}

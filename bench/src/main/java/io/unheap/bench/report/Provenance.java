package io.unheap.bench.report;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;

/** Where, when and by which command a set of figures was measured. */
public record Provenance(String command, String machine, int cores, String jvm, String started) {
    /** Describes this machine now, for the command that is running. */
    public static Provenance of(CommandSpec running) {
        List<String> arguments = running.root().commandLine().getParseResult().originalArgs();
        String program = running.root().name();
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        int cores = Runtime.getRuntime().availableProcessors();
        return new Provenance(
                (program.contains("/") ? program : "./" + program) + " "
                        + arguments.stream().map(Provenance::quoted).collect(Collectors.joining(" ")),
                String.format(
                        Locale.ROOT,
                        "%s, %d logical cores, %.0f GiB, %s %s",
                        processor(system.getArch()),
                        cores,
                        system.getTotalMemorySize() / (double) (1L << 30),
                        system.getName(),
                        system.getVersion()),
                cores,
                System.getProperty("java.vm.name") + " " + Runtime.version() + ", " + System.getProperty("java.vendor"),
                Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    }

    private static String quoted(String argument) {
        return argument.matches("[\\w./:,=+-]+") ? argument : "'" + argument.replace("'", "'\\''") + "'";
    }

    private static String processor(String fallback) {
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse(fallback);
        } catch (IOException notLinux) {
            return fallback;
        }
    }
}

package io.unheap.kafka.trials;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A child JVM, and the latest value of each figure that its {@link Reporter} has printed. */
final class TrialProcess {
    private static final int LOG_LINES_SHOWN = 25;

    private final String name;
    private final Process process;
    private final Path log;
    private final Map<String, Long> figures = new ConcurrentHashMap<>();
    private volatile boolean stopped;

    TrialProcess(String name, List<String> command, Path log) throws IOException {
        this.name = name;
        this.log = log;
        process = new ProcessBuilder(command).redirectError(log.toFile()).start();
        Thread.ofPlatform().daemon().start(this::readFigures);
    }

    private void readFigures() {
        try {
            process.inputReader(UTF_8).lines().forEach(line -> {
                String[] words = line.split(" ", -1);
                if (words.length == 3 && words[0].equals(Reporter.MARK)) {
                    figures.put(words[1], Long.valueOf(words[2]));
                }
            });
        } catch (UncheckedIOException closed) {
            // Killing the process closes the pipe, and its figures are then final.
        }
    }

    /** Returns a figure, or 0 if it has not been reported. */
    long figure(String figure) {
        return figures.getOrDefault(figure, 0L);
    }

    long pid() {
        return process.pid();
    }

    /** Sends a line to the child's {@link Reporter#obey}. */
    void tell(String request) throws IOException {
        process.getOutputStream().write((request + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    /** Sends SIGKILL, and waits for the process to go. */
    void kill() {
        stopped = true;
        process.destroyForcibly().onExit().join();
    }

    void requireAliveOrStopped() {
        if (!stopped && !process.isAlive()) {
            throw new TrialFailedException(name + " ended with status " + process.exitValue() + endOfLog());
        }
    }

    String endOfLog() {
        try {
            List<String> lines =
                    new String(Files.readAllBytes(log), UTF_8).lines().toList();
            return "\n--- the log of " + name + " ends:\n"
                    + String.join("\n", lines.subList(Math.max(0, lines.size() - LOG_LINES_SHOWN), lines.size()));
        } catch (IOException unreadable) {
            return "\n--- " + unreadable;
        }
    }
}

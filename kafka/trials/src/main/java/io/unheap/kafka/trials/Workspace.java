package io.unheap.kafka.trials;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** A trial's temporary folder and child processes. They go when it ends, fails or is interrupted. */
final class Workspace implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    final Path folder = Files.createTempDirectory("unheap-kafka-");

    private final List<TrialProcess> children = new ArrayList<>();
    private boolean closed;

    Workspace() throws IOException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    /** Returns the flags that every child needs, so that all its files are in the folder. */
    List<String> jvmFlags() {
        return List.of(
                "--enable-native-access=ALL-UNNAMED",
                "--sun-misc-unsafe-memory-access=allow",
                "-XX:-UsePerfData",
                "-Djava.io.tmpdir=" + folder);
    }

    /** Starts a JVM with this class path. Its main class must report through {@link Reporter}. */
    synchronized TrialProcess start(String name, List<String> flags, Class<?> main, String... arguments)
            throws IOException {
        TrialFailedException.unless(!closed, "interrupted");
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmFlags());
        command.addAll(flags);
        command.addAll(List.of("-Dtrial.log=warn", "-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(arguments));
        TrialProcess child = new TrialProcess(name, command, folder.resolve(name + ".log"));
        children.add(child);
        return child;
    }

    /** Waits for a condition. It fails at once if a child dies that nobody stopped. */
    void await(String what, Callable<Boolean> condition) throws Exception {
        await(what, PATIENCE, condition);
    }

    void await(String what, Duration patience, Callable<Boolean> condition) throws Exception {
        long start = System.nanoTime();
        while (!condition.call()) {
            requireChildrenAlive();
            if (System.nanoTime() - start > patience.toNanos()) {
                throw new TrialFailedException("waited " + patience.toSeconds() + " s for " + what + logs());
            }
            Thread.sleep(20);
        }
    }

    private synchronized void requireChildrenAlive() {
        TrialFailedException.unless(!closed, "interrupted");
        children.forEach(TrialProcess::requireAliveOrStopped);
    }

    private synchronized String logs() {
        return String.join("", children.stream().map(TrialProcess::endOfLog).toList());
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        children.reversed().forEach(TrialProcess::kill);
        // JMH starts its own.
        List<ProcessHandle> others = ProcessHandle.current().children().toList();
        others.forEach(ProcessHandle::destroyForcibly);
        others.forEach(other -> other.onExit().join());
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException("Could not remove " + folder, failure);
        }
    }
}

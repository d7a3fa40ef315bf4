package io.unheap.kafka.trials;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.function.Consumer;

/** A child's end of the pipes to its {@link TrialProcess}. */
final class Reporter {
    static final String MARK = "figure";

    private Reporter() {}

    static void report(String figure, long value) {
        System.out.println(MARK + " " + figure + " " + value);
    }

    /** Passes on the parent's requests. The pipe closes however the parent dies, and the child then dies too. */
    static void obey(Consumer<String> action) {
        Thread.ofPlatform().daemon().name("requests").start(() -> {
            try {
                new BufferedReader(new InputStreamReader(System.in, UTF_8))
                        .lines()
                        .forEach(action);
            } catch (RuntimeException failure) {
                die(failure);
            }
            Runtime.getRuntime().halt(0);
        });
    }

    /** Ends the child, so that the parent shows the failure. */
    static void die(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            System.err.println(cause);
        }
        Runtime.getRuntime().halt(1);
    }
}

package io.unheap.guarantees;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.Engine;
import io.unheap.collections.LongMap;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** Closing without the system calls, beside a thread that never reaches a safepoint. */
class PortableClosingTest {
    static final class Child {
        private static volatile boolean stop;
        private static volatile long rounds;

        private Child() {}

        /** Compiled for the Serial collector, this loop has no safepoint. Given a long length it runs for minutes. */
        private static void spin(int length) {
            for (int i = 0; i < length && !stop; i++) {
                for (int j = 0; j < 16; j++) {
                    rounds = i;
                }
            }
        }

        public static void main(String[] args) throws InterruptedException {
            closeBeside(0); // loads every class, since that can need a handshake too
            for (int i = 0; i < 20_000; i++) {
                spin(20);
            }
            closeBeside(Integer.MAX_VALUE - 1);
        }

        private static void closeBeside(int length) throws InterruptedException {
            Engine engine = Engine.builder().maxBytes(1 << 20).build();
            LongMap map = engine.newMap();
            Semaphore used = new Semaphore(0);
            Semaphore closed = new Semaphore(0);
            Thread spinner = Thread.ofPlatform().start(() -> {
                map.put(1, 1);
                used.release();
                spin(length);
                closed.acquireUninterruptibly();
            });
            used.acquire();
            while (length != 0 && rounds < 1_000) {
                Thread.onSpinWait();
            }
            map.close();
            engine.close();
            stop = length != 0;
            closed.release();
            spinner.join();
        }
    }

    @Test
    void closingDoesNotWaitForAnUnrelatedThread() throws Exception {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:+UseSerialGC",
                        "-Xms256m", // a collection would wait for the spinner too
                        "-Xbatch",
                        "-XX:-TieredCompilation",
                        "-Dunheap.portable=true",
                        "--enable-native-access=ALL-UNNAMED",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName())
                .redirectErrorStream(true)
                .start();
        try {
            assertThat(process.waitFor(60, TimeUnit.SECONDS))
                    .as("closed in time")
                    .isTrue();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(process.exitValue()).as(output).isZero();
        } finally {
            process.destroyForcibly();
        }
    }
}

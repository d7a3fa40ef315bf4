package io.unheap.guarantees;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.Engine;
import io.unheap.collections.LongMap;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Engines in a JVM of their own, under real limits. */
@EnabledOnOs(OS.LINUX)
class RestrictedJvmTest {
    private static final String ALLOWED = "--enable-native-access=ALL-UNNAMED";

    @TempDir
    Path directory;

    /** Builds and uses an engine for each argument: a budget in MiB, or 0 for the default. Those of 1 MiB stay open. */
    static final class Child {
        private Child() {}

        public static void main(String[] budgets) {
            for (String budget : budgets) {
                long bytes = Long.parseLong(budget) << 20;
                Engine engine;
                try {
                    engine = bytes == 0
                            ? Engine.create()
                            : Engine.builder().maxBytes(bytes).build();
                } catch (IllegalStateException refused) {
                    System.out.println("refused: " + refused.getMessage());
                    continue;
                }
                LongMap map = engine.newMap();
                map.put(1, 2);
                System.out.println("found " + map.getOrDefault(1, 0));
                if (bytes != 1 << 20) {
                    engine.close();
                }
            }
        }
    }

    @Test
    void underADataLimitTheDefaultFitsAndTooMuchNamesTheLimit() throws Exception {
        assertThat(run("ulimit -d 600000", ALLOWED, "0 1024 0"))
                .matches("found 2\nrefused: .*raise `ulimit -d` \\(\\d+ bytes left\\)\nfound 2\n");
    }

    @Test
    void underAnAddressLimitLargeAndSmallEnginesTakeTurns() throws Exception {
        assertThat(run("ulimit -v 7000000", ALLOWED, "4096 1 4096 1 4096 0 8192"))
                .matches("(found 2\n){6}refused: .*raise `ulimit -v`.*\n");
    }

    @Test
    void withoutNativeAccessBuildingNamesTheFlag() throws Exception {
        assertThat(run("true", "--illegal-native-access=deny", "0"))
                .endsWith("refused: This JVM denies Unheap native access: start it with " + ALLOWED + "\n");
    }

    private String run(String limit, String flag, String budgets) throws IOException, InterruptedException {
        String command = limit + " && exec \"$0\" -Xmx32m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 " + flag
                + " -XX:CompressedClassSpaceSize=64m -cp \"$1\" \"$2\" " + budgets;
        ProcessBuilder builder = new ProcessBuilder(
                        "sh",
                        "-c",
                        command,
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        System.getProperty("java.class.path"),
                        Child.class.getName())
                .directory(directory.toFile())
                .redirectErrorStream(true);
        builder.environment().clear(); // no JAVA_TOOL_OPTIONS
        builder.environment().put("MALLOC_ARENA_MAX", "2");
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}

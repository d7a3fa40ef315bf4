package io.unheap.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The program in docs/kafka-streams.md compiles and counts, and the page names the metrics that exist. */
class KafkaPageTest {
    @Test
    void theExampleRunsOnUnheapsStores(@TempDir Path folder) throws IOException, ReflectiveOperationException {
        String page = Files.readString(Path.of("../docs/kafka-streams.md"));
        List<String> programs = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(page)
                .results()
                .map(block -> block.group(1))
                .toList();
        assertThat(programs).hasSize(1);
        Path file = Files.writeString(folder.resolve("OrdersPerMinute.java"), programs.getFirst());
        String classPath = System.getProperty("java.class.path");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", classPath, file.toString()))
                .isZero();

        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            Class<?> program = loader.loadClass("OrdersPerMinute");
            Properties settings = (Properties) program.getMethod("settings").invoke(null);
            settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.resolve("state").toString());
            try (TopologyTestDriver driver = new TopologyTestDriver(
                    (Topology) program.getMethod("topology").invoke(null), settings)) {
                List.of(0, 59_999, 60_000)
                        .forEach(time -> Drivers.input(driver, "orders").pipeInput("IBM", "buy", time));
                assertThat(driver.createOutputTopic("counts", new StringDeserializer(), new StringDeserializer())
                                .readValuesToList())
                        .containsExactly("1", "2", "1");
                assertThat(FakeInstance.metric(driver.metrics(), "max-bytes")).isEqualTo(2L << 30);
                assertThat(driver.metrics().keySet())
                        .filteredOn(name -> name.group().equals("stream-unheap-metrics"))
                        .extracting(MetricName::name)
                        .isNotEmpty()
                        .allSatisfy(name -> assertThat(page).contains("| `" + name + "` |"));
            }
        }
    }
}

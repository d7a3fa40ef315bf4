package io.unheap.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the module exports, and what it takes from Kafka, stay small. */
class SourcesTest {
    private static List<String> filesWith(String regex) throws IOException {
        List<String> names = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (Pattern.compile(regex).matcher(Files.readString(file)).find()) {
                    names.add(file.getFileName().toString());
                }
            }
        }
        return names;
    }

    @Test
    void oneFileUsesKafkasInternals() throws IOException {
        assertThat(filesWith("\\.internals\\.")).containsExactly("KafkaInternals.java");
    }

    @Test
    void twoClassesArePublic() throws IOException {
        assertThat(filesWith("\npublic "))
                .containsExactlyInAnyOrder("UnheapStores.java", "UnheapDslStoreSuppliers.java");
    }
}

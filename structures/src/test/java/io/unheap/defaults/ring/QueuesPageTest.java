package io.unheap.defaults.ring;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.algorithm.RingKind;
import io.unheap.collections.QueueShape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class QueuesPageTest {
    private static final Path PAGE = Path.of(Files.exists(Path.of("docs")) ? "" : "..", "docs", "queues.md");

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void theTableOfGuaranteesEqualsTheDeclarations(QueueShape shape) throws IOException {
        String longs = new RingKind(false, shape).progress().id();
        String bytes = new RingKind(true, shape).progress().id();
        assertThat(Files.readString(PAGE)).contains("| `" + shape + "` | " + longs + " | " + bytes + " |");
    }
}

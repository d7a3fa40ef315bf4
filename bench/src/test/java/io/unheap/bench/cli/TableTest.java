package io.unheap.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TableTest {
    @Test
    void labelsAlignLeftAndFiguresRight() {
        Table table =
                new Table(1, "run", "size").row("epoch", Units.bytes(1536)).row("jdk", Units.bytes(12));

        assertThat(table.toString().lines())
                .containsExactly("run        size", "-----  --------", "epoch  1.50 KiB", "jdk        12 B");
    }
}

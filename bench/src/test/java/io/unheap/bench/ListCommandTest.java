package io.unheap.bench;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ListCommandTest {
    @Test
    void theTableShowsEachRingWithItsGuarantee() {
        assertThat(Invocation.of("list").out())
                .containsPattern("\nring +one-to-many +lock-free +yes")
                .containsPattern("bytes-ring +one-to-many +blocking +yes");
    }

    @Test
    void ringsAreSelectedByKindOrShape() {
        assertThat(Invocation.of("list", "ring", "ONE_TO_ONE", "--json").json().getAsJsonArray())
                .map(row -> row.getAsJsonObject().get("name").getAsString())
                .containsExactly("one-to-one", "many-to-one", "one-to-many", "many-to-many", "one-to-one");
    }
}

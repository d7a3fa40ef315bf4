package io.unheap.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The view for string keys is a class of its own, which must keep the promises of the general one. */
class StringViewTest {
    @Test
    void aFunctionThatWritesItsOwnKeyIsRefused() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            Map<String, Long> map = rig.own(rig.engine.newBytesMap()).asMap(Codec.STRING, Codec.LONG);
            map.put("a", 1L);
            assertThatIllegalStateException().isThrownBy(() -> map.compute("a", (key, old) -> map.put(key, 2L)));
            assertThatIllegalStateException().isThrownBy(() -> map.merge("a", 1L, (old, one) -> map.remove("a")));
            assertThatIllegalStateException().isThrownBy(() -> map.replaceAll((key, old) -> map.replace(key, 2L)));
            assertThatIllegalStateException().isThrownBy(() -> map.computeIfAbsent("b", key -> map.put(key, 2L)));
            assertThat(map).isEqualTo(Map.of("a", 1L));
        }
    }
}

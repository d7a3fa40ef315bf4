package io.unheap.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The typed view with values that can change, and whose {@code equals} is identity. */
class TypedViewTest {
    private final Rig rig = new Rig(Scheme.HAZARD_POINTERS);
    private final AtomicInteger decodings = new AtomicInteger();
    private final ConcurrentMap<Long, byte[]> map = rig.own(rig.engine.newBytesMap())
            .asMap(Codec.LONG, Codec.of(byte[].class, bytes -> bytes, bytes -> {
                assertThat(decodings.incrementAndGet()).as("an endless loop").isLessThan(100);
                return bytes;
            }));

    @AfterEach
    void audit() {
        rig.close();
    }

    @Test
    void aFunctionMayChangeAndReturnItsArgument() {
        map.put(1L, new byte[] {1});
        map.computeIfPresent(1L, (key, bytes) -> {
            bytes[0]++;
            return bytes;
        });
        assertThat(decodings).hasValue(1);
        assertThat(map.get(1L)).containsExactly(2);
        assertThat(map.values().removeIf(bytes -> ++bytes[0] == 3)).isTrue();
        assertThat(map).isEmpty();
    }

    @Test
    void valuesAreEqualIfTheirBytesAre() {
        map.put(1L, new byte[] {1});
        assertThat(map.containsValue(new byte[] {1})).isTrue();
        assertThat(map.containsValue(new byte[] {2})).isFalse();
        assertThat(map.entrySet().contains(Map.entry(1L, new byte[] {1}))).isTrue();
        assertThat(map.values().remove(new byte[] {1})).isTrue();
    }

    @Test
    void workOnKeysDecodesNoValue() {
        map.put(1L, new byte[] {1});
        assertThat(map.containsKey(1L)).isTrue();
        assertThat(map.keySet().toArray()).containsExactly(1L);
        assertThat(map.keySet().remove(1L)).isTrue();
        assertThat(decodings).hasValue(0);
    }
}

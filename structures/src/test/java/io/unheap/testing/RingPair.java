package io.unheap.testing;

import io.unheap.Engine;
import io.unheap.algorithm.RingKind;
import io.unheap.collections.NativeCollection;
import io.unheap.reclaim.Scheme;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A ring under a scheme: what a {@link Pair} is for an algorithm. */
public record RingPair(RingKind ring, Scheme scheme) {
    private static final Pattern ONLY = Pattern.compile(System.getProperty("unheap.only", ""));
    /** The room that a message of one long takes. */
    private static final int FRAME_BYTES = 16;

    /** Returns every ring under every scheme. */
    public static List<RingPair> all() {
        return RingKind.all().stream()
                .flatMap(ring -> Stream.of(Scheme.values()).map(scheme -> new RingPair(ring, scheme)))
                .filter(pair -> ONLY.matcher(pair.toString()).find())
                .toList();
    }

    /** Creates the ring, with room for exactly {@code capacity} numbers. */
    public NativeCollection create(Engine engine, long capacity) {
        return ring.ofBytes()
                ? engine.newBytesRing(ring.shape(), capacity * FRAME_BYTES)
                : engine.newRing(ring.shape(), capacity);
    }

    @Override
    public String toString() {
        return ring.kind() + ":" + ring.shape().id() + ":" + scheme.id();
    }
}

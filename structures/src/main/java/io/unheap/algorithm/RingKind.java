package io.unheap.algorithm;

import io.unheap.collections.Progress;
import io.unheap.collections.QueueShape;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a ring says about itself. The test matrix, {@code unheap list}, {@code unheap stress} and the table in the docs
 * follow from it. Rings are not among the {@code Algorithm}s, whose callers count on any thread and any number of elements.
 */
public record RingKind(boolean ofBytes, QueueShape shape) {
    /** Returns every ring, those of longs first. */
    public static List<RingKind> all() {
        return Stream.of(false, true)
                .flatMap(ofBytes -> Stream.of(QueueShape.values()).map(shape -> new RingKind(ofBytes, shape)))
                .toList();
    }

    /** Returns the kind of collection in kebab case. */
    public String kind() {
        return ofBytes ? "bytes-ring" : "ring";
    }

    /** Returns the guarantee, which is the same under every scheme. */
    public Progress progress() {
        if (shape == QueueShape.ONE_TO_ONE) {
            return Progress.WAIT_FREE;
        }
        return shape == QueueShape.ONE_TO_MANY && !ofBytes ? Progress.LOCK_FREE : Progress.BLOCKING;
    }
}

package io.unheap.explorer;

import io.unheap.collections.NativeCollection;
import io.unheap.collections.Progress;
import io.unheap.collections.QueueShape;
import io.unheap.defaults.ring.Rings;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

/** Rings of each shape that are so small that they are often full and always wrapping around. */
@ExtendWith(Sandboxed.class)
class RingsTest {
    private static final int VALUES = 3;
    private static final int BYTES = 104;

    @TestFactory
    Stream<DynamicTest> ofLongs() {
        return Arrays.stream(QueueShape.values())
                .flatMap(shape -> tests(
                        new Subject<>(
                                "ring:" + shape.id(),
                                new QueueModel(shape, VALUES),
                                (engine, dice) -> engine.newRing(shape, VALUES)),
                        Rings.progressOfLongs(shape)));
    }

    @TestFactory
    Stream<DynamicTest> ofMessages() {
        return Arrays.stream(QueueShape.values())
                .flatMap(shape -> tests(
                        new Subject<>(
                                "bytes-ring:" + shape.id(),
                                new BytesQueueModel(shape, 8, BYTES, length -> Long.BYTES + length),
                                (engine, dice) -> engine.newBytesRing(shape, BYTES)),
                        Rings.progressOfMessages(shape)));
    }

    private static <C extends NativeCollection> Stream<DynamicTest> tests(Subject<C> ring, Progress progress) {
        return (progress == Progress.BLOCKING ? ring.blocking(false) : ring).tests(6_500);
    }
}

package io.unheap.papers.list;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.SetAlgorithm;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Nothing recurses along a list. Each test runs on a stack with fewer than 8 bytes for each node. */
class LongListTest {
    private static final int STACK_BYTES = 256 << 10;
    private static final int LENGTH = 40_000;

    static List<SetAlgorithm> lists() {
        return List.of(
                SetAlgorithm.COARSE_LIST,
                SetAlgorithm.HAND_OVER_HAND_LIST,
                SetAlgorithm.OPTIMISTIC_LIST,
                SetAlgorithm.LAZY_LIST,
                SetAlgorithm.VALUE_BASED_LIST,
                SetAlgorithm.HARRIS_LIST,
                SetAlgorithm.MICHAEL_LIST,
                SetAlgorithm.MICHAEL_LIST_WAIT_FREE_READ,
                SetAlgorithm.READ_COPY_LIST,
                SetAlgorithm.SINGLE_WRITER_LIST);
    }

    @ParameterizedTest
    @MethodSource("lists")
    void closeFreesALongList(SetAlgorithm algorithm) {
        onSmallStack(() -> {
            try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
                ListUnderTest list = longList(rig, algorithm);
                assertTrue(list.set().contains(LENGTH));
                list.set().close();
                Rig.assertNoLeak(rig.engine);
            }
        });
    }

    @ParameterizedTest
    @MethodSource("lists")
    void clearEmptiesALongList(SetAlgorithm algorithm) {
        onSmallStack(() -> {
            try (Rig rig = new Rig(Rig.settings(Scheme.EPOCH).retireBatch(256))) {
                ListUnderTest list = longList(rig, algorithm);
                list.set().clear();
                assertThat(list.linkedKeys()).isEmpty();
            }
        });
    }

    @Test
    void lastReferenceReleasesALongChainOfRemovedNodes() {
        onSmallStack(() -> {
            try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
                ListUnderTest list = longList(rig, SetAlgorithm.LAZY_LIST);
                try (Guard reader = list.enter()) {
                    reader.protect(0, list.head());
                    list.set().clear();
                    assertThat(rig.engine.stats().retiredBytes()).isEqualTo(32L * LENGTH);
                }
                assertThat(rig.engine.stats().retiredBytes()).isZero();
            }
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"REFERENCE_COUNTING", "HAZARD_POINTERS"})
    void harrisListUnlinksALongRun(Scheme scheme) {
        onSmallStack(() -> {
            try (Rig rig = new Rig(Rig.settings(scheme).retireBatch(256))) {
                ListUnderTest list = longList(rig, SetAlgorithm.HARRIS_LIST);
                list.mark(1, LENGTH);
                assertFalse(list.set().contains(1));
                assertThat(list.linkedKeys()).isEmpty();
            }
        });
    }

    private static ListUnderTest longList(Rig rig, SetAlgorithm algorithm) {
        return ListUnderTest.of(
                rig, algorithm, LongStream.rangeClosed(1, LENGTH).toArray());
    }

    private static void onSmallStack(Runnable body) {
        FutureTask<Boolean> task = new FutureTask<>(body, true);
        new Threads.Running(Thread.ofPlatform().daemon().stackSize(STACK_BYTES).start(task), task).join();
    }
}

package io.unheap.lincheck;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unheap.collections.Options;
import io.unheap.defaults.stack.TreiberStack;
import io.unheap.facade.Instance;
import io.unheap.facade.StackFacade;
import io.unheap.memory.Words;
import io.unheap.reclaim.Domain;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.HastyScheme;
import io.unheap.reclaim.Scheme;
import java.util.ArrayList;
import java.util.List;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Faults that the model checker must find, with the options that the real algorithms get. Otherwise it sees nothing. */
class CanaryTest {
    /** Increments a native word with a load and a store. */
    public static class RacyCounter extends Checked {
        private final long word;

        public RacyCounter() {
            try (Guard guard = ((StackFacade) collection).instance().gate().enter()) {
                word = guard.allocateBlock(8);
            }
        }

        @Operation
        public long increment() {
            long value = Words.getVolatile(word);
            Words.setVolatile(word, value + 1);
            return value;
        }

        @Override
        protected void beforeAudit() {
            try (Guard guard = ((StackFacade) collection).instance().gate().enter()) {
                guard.freeBlock(word);
            }
        }
    }

    /** The counter's specification. */
    public static class Counter {
        private long value;

        public long increment() {
            return value++;
        }
    }

    @Test
    void aRacyCounterInNativeMemoryIsCaught() {
        assertThatThrownBy(() -> Checked.check(
                        Checked.nonBlockingOptions(Counter.class),
                        RacyCounter.class,
                        Scheme.NONE,
                        rig -> rig.own(rig.engine.newStack())))
                .hasMessageContaining("Invalid execution results");
    }

    @Test
    @Tag("deep")
    void aSchemeThatFreesTooEarlyIsCaught() {
        List<Domain> domains = new ArrayList<>();
        try {
            assertThatThrownBy(() -> Checked.check(
                            Checked.nonBlockingOptions(StackOperations.Model.class)
                                    .actorsBefore(0)
                                    .actorsPerThread(3),
                            StackOperations.class,
                            Scheme.NONE,
                            rig -> {
                                domains.forEach(Domain::close);
                                domains.clear();
                                domains.add(HastyScheme.newDomain());
                                return new StackFacade(Instance.create(
                                        domains.getFirst(), TreiberStack.DECLARATION, Options.DEFAULTS));
                            }))
                    .hasMessageContaining("MemoryViolation");
        } finally {
            domains.forEach(Domain::close);
        }
    }
}

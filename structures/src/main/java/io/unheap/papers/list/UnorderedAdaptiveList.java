package io.unheap.papers.list;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.reclaim.Guard;

/**
 * The adaptive unordered list of Zhang and others (2013, section 4.2). An update tries the wait-free protocol without
 * announcing itself, and announces only after F failures. Every D-th update of a thread first helps those that have.
 *
 * <p>With F and D at {@link Integer#MAX_VALUE} this is the paper's FastPath, which is lock-free in all but name.
 *
 * <p>Departure: the count towards D is kept by the guard, not the thread, and for one list at a time. A guard that
 * comes from another list helps at once, so alternating between lists cannot starve one of them.
 */
public final class UnorderedAdaptiveList extends UnorderedWaitFreeList {
    public static final Declaration<SetCore> DECLARATION = WaitFreeEnlist.<SetCore>declare(UnorderedAdaptiveList::new)
            .accepts(Option.FAST_PATH_FAILURES)
            .accepts(Option.HELPING_DELAY);

    private static final int DEFAULT_FAILURES = 8;
    private static final int DEFAULT_DELAY = 32;

    private final int maxFailures;
    private final int helpingDelay;

    private UnorderedAdaptiveList(Guard guard, Options options) {
        super(guard);
        maxFailures = options.getOrDefault(Option.FAST_PATH_FAILURES, DEFAULT_FAILURES);
        helpingDelay = options.getOrDefault(Option.HELPING_DELAY, DEFAULT_DELAY);
    }

    @Override
    protected void enlist(Guard guard, long head, long node, int state) {
        if (guard.attachment(Turns.class, Turns::new).isTimeToHelp(head, helpingDelay)) {
            WaitFreeEnlist.helpAll(guard, head, Long.MAX_VALUE);
        }
        WaitFreeEnlist.prepare(guard, node, state);
        for (int failures = 0; failures < maxFailures; failures++) {
            if (WaitFreeEnlist.tryFastPath(guard, head, node)) {
                return;
            }
        }
        WaitFreeEnlist.slowPath(guard, head, node);
    }

    /** A guard's updates since it last helped. */
    private static final class Turns {
        private long list;
        private int updates;

        boolean isTimeToHelp(long head, int delay) {
            if (list == head && ++updates < delay) {
                return false;
            }
            list = head;
            updates = 0;
            return true;
        }
    }
}

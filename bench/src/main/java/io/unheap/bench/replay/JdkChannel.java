package io.unheap.bench.replay;

import io.unheap.bench.flow.Event;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The fastest of the JDK's queues for this work, which an event crosses as one object. */
final class JdkChannel implements Channel {
    private record Stamped(long stamp, long time, int type, int symbol, long id, long size, long price, boolean buy) {}

    private final Queue<Stamped> queue = new ConcurrentLinkedQueue<>();

    @Override
    public boolean send(long[] words, int at, long stamp) {
        return queue.offer(new Stamped(
                stamp,
                Event.timeAt(words, at),
                Event.typeAt(words, at),
                Event.symbolAt(words, at),
                Event.idAt(words, at),
                Event.sizeAt(words, at),
                Event.priceAt(words, at),
                Event.buyAt(words, at)));
    }

    @Override
    public Inbox open(Receiver receiver) {
        return () -> receive(receiver);
    }

    private int receive(Receiver receiver) {
        for (int count = 0; count < BATCH; count++) {
            Stamped event = queue.poll();
            if (event == null) {
                return count;
            }
            receiver.on(event.stamp, event.type, event.symbol, event.id, event.size, event.price, event.buy);
        }
        return BATCH;
    }
}

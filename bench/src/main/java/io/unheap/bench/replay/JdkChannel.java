package io.unheap.bench.replay;

import io.unheap.bench.flow.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * A {@link LinkedBlockingQueue}, which an event crosses as one object. Drained in batches, it is faster for this work than
 * {@code ConcurrentLinkedQueue}, {@code LinkedTransferQueue} and {@code ArrayBlockingQueue}.
 */
final class JdkChannel implements Channel {
    private record Stamped(long stamp, long time, int type, int symbol, long id, long size, long price, boolean buy) {}

    private final BlockingQueue<Stamped> queue = new LinkedBlockingQueue<>();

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
        List<Stamped> batch = new ArrayList<>(BATCH);
        return () -> receive(batch, receiver);
    }

    private int receive(List<Stamped> batch, Receiver receiver) {
        if (queue.isEmpty()) {
            return 0; // draining would take a lock that the sender needs for an empty queue
        }
        batch.clear();
        int count = queue.drainTo(batch, BATCH);
        for (int i = 0; i < count; i++) {
            Stamped event = batch.get(i);
            receiver.on(event.stamp, event.type, event.symbol, event.id, event.size, event.price, event.buy);
        }
        return count;
    }
}

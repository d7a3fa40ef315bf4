package io.unheap.bench.lab;

import java.util.Arrays;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.PriorityBlockingQueue;

/** The JDK's on-heap collections, as baselines. They box their keys, as their users must. */
public enum JdkTarget {
    JDK_HASH_MAP("map"),
    JDK_SKIP_LIST("sorted-map"),
    JDK_QUEUE("queue"),
    JDK_STACK("stack"),
    JDK_PRIORITY_QUEUE("priority-queue");

    private final String kind;

    JdkTarget(String kind) {
        this.kind = kind;
    }

    public LabCell cell() {
        return LabCell.of(kind, name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }

    static MixOperations open(LabCell cell) {
        JdkTarget which = Arrays.stream(values())
                .filter(target -> target.cell().algorithm().equals(cell.algorithm()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(cell.algorithm() + " needs a scheme"));
        return switch (which) {
            case JDK_HASH_MAP -> of(new ConcurrentHashMap<>((int) cell.number(Setting.SIZE_HINT, cell.keys())));
            case JDK_SKIP_LIST -> of(new ConcurrentSkipListMap<>());
            case JDK_QUEUE -> of(new ConcurrentLinkedQueue<>());
            case JDK_STACK -> of(Collections.asLifoQueue(new ConcurrentLinkedDeque<>()));
            case JDK_PRIORITY_QUEUE -> of(new PriorityBlockingQueue<>());
        };
    }

    private static MixOperations of(Map<Long, Long> map) {
        return new MixOperations(
                key -> map.get(key) != null,
                key -> {
                    Long boxed = key;
                    return map.putIfAbsent(boxed, boxed) == null;
                },
                key -> map.remove(key) != null);
    }

    private static MixOperations of(Queue<Long> queue) {
        return new MixOperations(key -> queue.peek() != null, queue::offer, key -> queue.poll() != null);
    }
}

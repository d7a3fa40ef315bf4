package io.unheap.bench.jmh;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What is compared with what. */
final class Matches {
    /** JMH's primary result, operations a second. */
    static final String SCORE = "";

    private static final String HASH = "ConcurrentHashMap";
    private static final String SKIP = "ConcurrentSkipListMap";
    private static final String LINKED = "ConcurrentLinkedQueue";

    private static final Cell MAP = cell(MapBenchmark.class, "mixed", 2, "bucket-hash");
    private static final Cell SORTED = MAP.with("kind", "sorted-map").with("impl", "wide-tree");
    private static final Cell BYTES = cell(BytesMapBenchmark.class, "mixed", 2, "unheap");
    private static final Cell QUEUE = cell(QueueBenchmark.class, "transfer", 2, "segmented");
    private static final Cell WALK = cell(ListBenchmark.class, "walk", 1, "michael-list@none");
    private static final Cell PAIRS = cell(PairsBenchmark.class, "pair", 2, "treiber");

    private final List<Match> all = new ArrayList<>();

    /** Our cell's metric over the other's. The target is a floor, a ceiling if negative, or 0 for none. */
    record Match(String group, String name, String metric, Cell ours, String against, Cell other, double target) {}

    private Matches() {}

    private static Cell cell(Class<?> type, String method, int threads, String impl) {
        return new Cell(type, method, threads, Map.of("impl", impl));
    }

    static List<Match> all() {
        Matches matches = new Matches();
        matches.defaults();
        matches.growth();
        matches.papers();
        matches.variations();
        return matches.all;
    }

    private void add(String group, String name, Cell ours, String peer, double target) {
        String metric = ours.type() == QueueBenchmark.class ? "delivered" : SCORE;
        all.add(new Match(group, name, metric, ours, peer, ours.with("impl", peer), target));
    }

    private void defaults() {
        for (int reads : new int[] {90, 50}) {
            Cell map = reads == 90 ? MAP : MAP.with("reads", reads);
            add("defaults", "LongMap, " + reads + "% reads", map, HASH, 2);
            add("defaults", "LongMap, " + reads + "% reads", map, "NonBlockingHashMapLong", 1.5);
            add("defaults", "LongMap, " + reads + "% reads", map, "ChronicleMap", 4);
        }
        add("defaults", "LongMap.getAll, per key", cell(MapBenchmark.class, "getAll", 2, "bucket-hash"), HASH, 4);
        add("defaults", "LongSortedMap, 90% reads", SORTED, SKIP, 4);
        add(
                "defaults",
                "LongSortedMap, 100-key scans",
                new Cell(MapBenchmark.class, "scan", 2, SORTED.parameters()),
                SKIP,
                5);
        add("defaults", "BytesMap, 90% reads", BYTES, "Chronicle", 2);
        add("defaults", "BytesMap, 90% reads", BYTES, "Ohc", 2);
        add("defaults", "LongQueue", QUEUE, LINKED, 2);
        for (String peer : List.of("MpmcArrayQueue", "MpmcUnboundedXaddArrayQueue", "ManyToManyConcurrentArrayQueue")) {
            add("defaults", "LongQueue", QUEUE, peer, 1.1);
        }
        add("defaults", "BytesQueue", QUEUE.with("impl", "bytes"), "ManyToOneRingBuffer", 0.8);
        for (Cell alone : List.of(MAP, SORTED, BYTES, QUEUE, QUEUE.with("impl", "bytes"))) {
            String impl = alone.parameters().getOrDefault("impl", "");
            add("mixed-schemes", impl + ", all schemes hot", alone.with("impl", impl + "+"), impl, 0.8);
        }
    }

    private void growth() {
        Cell puts = cell(GrowthBenchmark.class, "timeEachPut", 1, "bucket-hash");
        all.add(new Match("growth", "p99.99 put, to 10M", "p9999Nanos", puts, HASH, puts.with("impl", HASH), -1));
        all.add(new Match("growth", "slowest put, to 10M", "slowestNanos", puts, HASH, puts.with("impl", HASH), -0.1));
        Cell map = cell(GrowthBenchmark.class, "fill", 1, "bucket-hash");
        for (Cell fill : List.of(map, map.with("kind", "sorted-map").with("impl", "wide-tree"))) {
            String name = fill.parameters().get("impl") + " filled to 10M, ";
            Cell small = fill.with("entries", 1_000_000);
            all.add(new Match("growth", name + "ns", "fillNanos", fill, "to 1M", small, -20));
            all.add(new Match("growth", name + "bytes", "committedBytes", fill, "to 1M", small, -12));
        }
    }

    private void papers() {
        Map<String, Double> slowdowns = Map.of("epoch", 1.1, "qsbr", 1.1, "interval", 1.25, "hazard-pointers", 1.6);
        for (String scheme :
                List.of("epoch", "qsbr", "interval", "hazard-pointers", "tagged-freelist", "reference-counting")) {
            double floor = slowdowns.containsKey(scheme) ? 1 / slowdowns.get(scheme) : 0;
            add(
                    "walks",
                    "michael-list@" + scheme,
                    WALK.with("impl", "michael-list@" + scheme),
                    "michael-list@none",
                    floor);
        }
        for (String list : List.of("michael-list@none", "harris-list@none", "lazy-list@none")) {
            add("walks", list, WALK.with("impl", list), "heap", 1 / 1.25);
        }
        add("papers", "split-ordered@epoch", MAP.with("impl", "split-ordered@epoch"), HASH, 0.6);
        for (String list : List.of("lock-free-skip-list@epoch", "lazy-skip-list@epoch")) {
            add("papers", list, SORTED.with("impl", list), SKIP, 1.2);
        }
        add("papers", "michael-scott", QUEUE.with("impl", "michael-scott"), LINKED, 0.9);
        for (String stack : List.of("treiber", "elimination")) {
            add("papers", stack, PAIRS.with("impl", stack), "ConcurrentLinkedDeque", 1);
        }
        Cell heap =
                PAIRS.with("kind", "priority-queue").with("impl", "bag-tree").with("entries", 100_000);
        add("papers", "bag-tree, advancing priorities", heap, "PriorityBlockingQueue", 1);
        add("papers", "bag-tree, uniform priorities", heap.with("advancing", false), "PriorityBlockingQueue", 1);
        for (Cell hazards : List.of(MAP, SORTED, QUEUE)) {
            String impl = hazards.parameters().getOrDefault("impl", "");
            add("interval", impl + "@interval", hazards.with("impl", impl + "@interval"), impl, 0);
        }
    }

    private void variations() {
        vary("LongMap", MAP, HASH, "NonBlockingHashMapLong", "ChronicleMap");
        for (String peer : List.of(HASH, "NonBlockingHashMapLong", "ChronicleMap")) {
            add("variations", "LongMap, 1.3M entries (fullest)", MAP.with("entries", 1_300_000), peer, 0);
        }
        vary("LongSortedMap", SORTED, SKIP);
        vary("BytesMap", BYTES, "Chronicle", "Ohc");
        Cell queue = PAIRS.with("kind", "queue").with("impl", "segmented");
        for (String peer : List.of(LINKED, "MpmcArrayQueue")) {
            for (int threads : new int[] {1, 2, 8}) {
                add(
                        "variations",
                        "LongQueue, offer and poll on each of " + threads,
                        queue.withThreads(threads),
                        peer,
                        0);
            }
        }
    }

    private void vary(String name, Cell base, String... peers) {
        for (String peer : peers) {
            add("variations", name + ", 1 thread", base.withThreads(1), peer, 0);
            add("variations", name + ", 8 threads", base.withThreads(8), peer, 0);
            add("variations", name + ", Zipf keys", base.with("zipf", true), peer, 0);
            add("variations", name + ", 10K entries", base.with("entries", 10_000), peer, 0);
            add("variations", name + ", 10M entries", base.with("entries", 10_000_000), peer, 0);
        }
    }
}

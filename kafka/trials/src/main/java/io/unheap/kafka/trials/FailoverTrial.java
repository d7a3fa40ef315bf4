package io.unheap.kafka.trials;

import static io.unheap.kafka.trials.TrialFailedException.unless;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.IsolationLevel;
import picocli.CommandLine.Command;

/** Kills one of two applications in the middle of its work, and checks that the other finishes it exactly. */
@Command(
        name = "failover",
        description = "Starts a broker and two applications that sum orders by symbol and window under exactly_once_v2,"
                + " kills one with SIGKILL, and checks every result.")
final class FailoverTrial implements Callable<Integer> {
    private static final int ORDERS = 100_000;
    private static final int SYMBOLS = 200;
    private static final int MILLIS_BETWEEN_ORDERS = 5;
    private static final int ORDERS_IN_BURST = 200;
    private static final long WINDOW = BarsApp.WINDOW.toMillis();
    private static final List<String> APP_FLAGS = List.of("-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");

    private final SplittableRandom random = new SplittableRandom(2);
    private final long started = System.nanoTime();
    /** Recent, or the broker would delete the records as too old. */
    private final long opening =
            System.currentTimeMillis() - Duration.ofHours(1).toMillis();

    private final Map<String, Totals> expected = new HashMap<>();
    private final TreeMap<Long, Long> ordersByWindow = new TreeMap<>();
    private int sent;

    @Override
    public Integer call() throws Exception {
        try (Workspace workspace = new Workspace();
                LocalBroker broker = new LocalBroker(workspace, OrdersApp.ORDERS, BarsApp.BARS);
                OrderFeed feed = new OrderFeed(broker)) {
            say("A broker is listening on " + broker.address);
            TrialProcess victim = workspace.start("victim", APP_FLAGS, BarsApp.class, broker.address);
            TrialProcess survivor = workspace.start("survivor", APP_FLAGS, BarsApp.class, broker.address);
            workspace.await(
                    "both applications to have tasks",
                    () -> victim.figure("running-tasks") > 0 && survivor.figure("running-tasks") > 0);
            say("Two applications share " + LocalBroker.PARTITIONS + " partitions");

            send(feed, ORDERS / 2);
            workspace.await("the first orders to be committed", () -> broker.committed(BarsApp.ID) == sent);
            long restoredBefore = survivor.figure("restored");
            // Each burst gives the last one time to reach the output topic, in a transaction that is still open.
            for (int burst = 0; burst < 3; burst++) {
                long before = victim.figure("processed");
                send(feed, ORDERS_IN_BURST);
                workspace.await("the victim to be at work", () -> victim.figure("processed") > before);
            }
            victim.kill();
            say("Killed process " + victim.pid() + " after " + victim.figure("processed") + " orders");

            send(feed, ORDERS - sent);
            workspace.await("the survivor to finish", () -> broker.committed(BarsApp.ID) == ORDERS);
            long restored = survivor.figure("restored") - restoredBefore;
            unless(restored > 0, "the survivor restored nothing, so no state moved");
            say("The survivor restored " + restored + " changelog records and finished");

            checkOutput(broker);
            checkQueries(workspace, survivor);
        }
        System.out.println("failover: exact");
        return 0;
    }

    /** One order in five is late, but within the grace period: later ones could count or not, as a restart decides. */
    private void send(OrderFeed feed, int orders) {
        for (int i = 0; i < orders; i++) {
            long lateness = random.nextInt(5) == 0 ? random.nextLong(BarsApp.GRACE.toMillis()) : 0;
            long time = opening + (long) MILLIS_BETWEEN_ORDERS * sent++ - lateness;
            String symbol = "SYM" + random.nextInt(SYMBOLS);
            long window = time - time % WINDOW;
            expected.merge(BarsApp.barName(symbol, window), feed.send(symbol, time), Totals::plus);
            ordersByWindow.merge(window, 1L, Long::sum);
        }
        feed.flush();
    }

    private void checkOutput(LocalBroker broker) throws Exception {
        Map<String, Totals> actual = new HashMap<>();
        broker.read(BarsApp.BARS, IsolationLevel.READ_COMMITTED, update -> {
            Totals last = actual.put(update.key(), update.value());
            long due = last == null ? 1 : last.orders() + 1;
            unless(update.value().orders() == due, update.key() + " went from " + last + " to " + update.value());
        });
        expected.forEach((bar, totals) ->
                unless(totals.equals(actual.get(bar)), bar + " is " + actual.get(bar) + ", and not " + totals));
        unless(actual.size() == expected.size(), "there are " + actual.size() + " bars, and not " + expected.size());

        AtomicLong written = new AtomicLong();
        broker.read(BarsApp.BARS, IsolationLevel.READ_UNCOMMITTED, update -> written.incrementAndGet());
        say("All " + expected.size() + " bars are right, with one committed update for each of " + ORDERS + " orders; "
                + (written.get() - ORDERS) + " more were aborted");
    }

    private void checkQueries(Workspace workspace, TrialProcess survivor) throws Exception {
        long since = ordersByWindow.lastKey() - BarsApp.RETENTION.toMillis() / 2;
        long orders = ordersByWindow.tailMap(since).values().stream()
                .mapToLong(Long::longValue)
                .sum();
        workspace.await("the survivor to run", () -> survivor.figure("running-tasks") == LocalBroker.PARTITIONS);
        survivor.tell(Long.toString(since));
        workspace.await("the queries", () -> survivor.figure("answered") > 0);
        for (String figure : List.of("orders-by-first-api", "orders-by-second-api")) {
            unless(
                    survivor.figure(figure) == orders,
                    figure + " is " + survivor.figure(figure) + ", and not " + orders);
        }
        unless(survivor.figure("live-bytes") > 0, "the survivor's state is not in Unheap's stores");
        say("Both query APIs find the " + orders + " orders of the last windows; the stores hold "
                + survivor.figure("live-bytes") + " bytes");
    }

    private void say(String news) {
        System.err.printf("%5.1f s  %s%n", (System.nanoTime() - started) / 1e9, news);
    }
}

package io.unheap.kafka.trials;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs one application on each kind of store in turn, over the same topic, and then restores each from nothing. */
@Command(
        name = "pipeline",
        description = "Measures an application on a real broker with each store: throughput, heap, resident memory,"
                + " GC pauses and restore time.",
        showDefaultValues = true)
final class PipelineTrial implements Callable<Integer> {
    private static final String ROW = "%-10s %9s %9s %9s %12s %10s %12s %10s";
    private static final Duration PATIENCE = Duration.ofHours(1);
    /** A prime above any number of accounts, so that multiples of it visit each account once. */
    private static final long STRIDE = 2_147_483_647L;

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec command;

    @Option(names = "--accounts", description = "The number of keys.")
    int accounts = 1_000_000;

    @Option(names = "--orders", description = "The number of records: one for each account, and the rest at random.")
    int orders = 2_000_000;

    @Option(names = "--heap-mib", description = "The application's maximum heap.")
    int heapMib = 1024;

    @Option(names = "--stores", split = ",", defaultValue = "unheap,rocksdb,in-memory", description = "The stores.")
    List<Backend> backends = new ArrayList<>();

    private long cents;

    @Override
    public Integer call() throws Exception {
        KafkaTrials.requireRange(command, "--accounts", accounts, 1, 1_000_000_000);
        KafkaTrials.requireRange(command, "--orders", orders, Math.max(2, accounts), Integer.MAX_VALUE);
        KafkaTrials.requireRange(command, "--heap-mib", heapMib, 128, 1 << 20);
        try (Workspace workspace = new Workspace();
                LocalBroker broker = new LocalBroker(workspace, OrdersApp.ORDERS)) {
            System.err.println("Sending " + orders + " orders of " + accounts + " accounts");
            fill(broker);
            System.out.println(String.format(
                    ROW,
                    "store",
                    "orders/s",
                    "heap MB",
                    "budget MB",
                    "resident MB",
                    "pauses ms",
                    "longest ms",
                    "restore s"));
            for (Backend backend : new LinkedHashSet<>(backends)) {
                System.out.println(measure(workspace, broker, backend));
            }
        }
        return 0;
    }

    private void fill(LocalBroker broker) {
        SplittableRandom random = new SplittableRandom(3);
        long now = System.currentTimeMillis();
        try (OrderFeed feed = new OrderFeed(broker)) {
            for (int i = 0; i < orders; i++) {
                int account = i < accounts ? (int) (i * STRIDE % accounts) : random.nextInt(accounts);
                cents += feed.send(StoreBenchmark.accountName(account), now).cents();
            }
            feed.flush();
        }
    }

    private String measure(Workspace workspace, LocalBroker broker, Backend backend) throws Exception {
        TrialProcess first = start(workspace, broker, backend, backend.id());
        workspace.await("the orders to be processed", PATIENCE, () -> first.figure("processing-nanos") > 0);
        ask(workspace, first, AccountsApp.MEASURE);
        ask(workspace, first, AccountsApp.CLOSE);
        first.kill();

        TrialProcess second = start(workspace, broker, backend, backend.id() + "-restored");
        workspace.await("the restore", PATIENCE, () -> second.figure("running-tasks") == LocalBroker.PARTITIONS);
        ask(workspace, second, AccountsApp.COUNT);
        second.kill();
        TrialFailedException.unless(
                second.figure("accounts") == accounts && second.figure("cents") == cents,
                backend.id() + " restored " + second.figure("accounts") + " accounts with " + second.figure("cents")
                        + " cents, and not " + accounts + " with " + cents);

        return String.format(
                ROW,
                backend.id(),
                Math.round(orders * 1e9 / first.figure("processing-nanos")),
                megabytes(first.figure("heap-bytes")),
                megabytes(first.figure("native-bytes")),
                megabytes(first.figure("resident-bytes")),
                first.figure("pause-total-millis"),
                first.figure("pause-longest-millis"),
                String.format(Locale.ROOT, "%.1f", second.figure("restore-nanos") / 1e9));
    }

    private TrialProcess start(Workspace workspace, LocalBroker broker, Backend backend, String name) throws Exception {
        List<String> flags = List.of("-Xmx" + heapMib + "m", "-XX:+UseG1GC", "-XX:+ExitOnOutOfMemoryError");
        return workspace.start(name, flags, AccountsApp.class, broker.address, backend.id(), Integer.toString(orders));
    }

    private static void ask(Workspace workspace, TrialProcess app, String request) throws Exception {
        app.tell(request);
        workspace.await("the application to " + request, PATIENCE, () -> app.figure(request) > 0);
    }

    private static String megabytes(long bytes) {
        return bytes == 0 ? "-" : Long.toString(Math.round(bytes / 1e6));
    }
}

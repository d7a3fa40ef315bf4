package example;

import io.unheap.Engine;
import io.unheap.collections.LongMap;
import io.unheap.collections.LongQueue;
import io.unheap.reclaim.Scheme;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.YieldingIdleStrategy;

/** Uses a map and a queue under every scheme, and prints one line that says what it found. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws InterruptedException {
        // JNA needs java.logging. A full JDK resolves it anyway, so only the descriptor shows whether it was asked for.
        ModuleLayer.boot().findModule("io.unheap.os").ifPresent(os -> {
            if (os.getDescriptor().requires().stream().noneMatch(module -> module.name().equals("java.logging"))) {
                throw new AssertionError("io.unheap.os does not require java.logging");
            }
        });
        for (Scheme scheme : Scheme.values()) {
            try (Engine engine = Engine.builder().scheme(scheme).build()) {
                LongMap orders = engine.newMap();
                LongQueue sizes = engine.newQueue();
                orders.put(42, 7);
                sizes.offer(orders.getOrDefault(42, -1), 1, TimeUnit.SECONDS, new YieldingIdleStrategy());
                if (sizes.pollOrDefault(-1) != 7) {
                    throw new AssertionError("Wrong value under " + scheme);
                }
                engine.trim();
            }
        }
        try (Engine engine = Engine.create()) {
            String path = Engine.class.getModule().isNamed() ? "module path" : "class path";
            System.out.println(path + ", " + engine.fenceMode() + " fences");
        }
    }
}
